//go:build linux && !race

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

const earlierOutput = "the result of an earlier run\n"

// overwriting returns a command whose -o exists, and checks at the end of the
// test that it is unchanged and alone in its folder.
func overwriting(t *testing.T, command string, input io.Reader, ulimits ...string) *exec.Cmd {
	t.Helper()
	child := capped(t, command+" -o out", ulimits...)
	child.Stdin = input
	writeFile(t, filepath.Join(child.Dir, "out"), earlierOutput)
	t.Cleanup(func() {
		content, _ := os.ReadFile(filepath.Join(child.Dir, "out"))
		if entries, _ := os.ReadDir(child.Dir); len(entries) != 1 || string(content) != earlierOutput {
			t.Errorf("left %v, and in out: %.100q", entries, content)
		}
	})
	return child
}

// silence is a pipe that nobody writes to or closes.
func silence(t *testing.T) io.Reader {
	t.Helper()
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close(); w.Close() })
	return r
}

// counting starts a HEX program that has the facts n(1) to n(last).
func counting(last int) string { return fmt.Sprintf("n(1). n(Y) :- n(X), X < %d, Y = X + 1. ", last) }

// wordy is a program that is solved at once, and prints gigabytes.
func wordy() io.Reader {
	return text(counting(300), `p(A, B, "`, strings.Repeat("w", 100_000), `") :- n(A), n(B).`)
}

func TestTimeoutStopsEveryPhase(t *testing.T) {
	const pigeons = `in(P, H) :- n(P), n(H), H > 1, not out(P, H). out(P, H) :- n(P), n(H), not in(P, H).
		housed(P) :- in(P, _). :- n(P), not housed(P). :- in(P, H), in(Q, H), P != Q.`
	many := strings.Repeat
	for phase, c := range map[string]struct {
		command string
		input   io.Reader
	}{
		"waiting for the query": {"query -", silence(t)},
		"waiting for the data":  {convert, silence(t)},
		"reading":               {convert, endless("PREFIX : <urn:>\n", ":a :b :c .\n")},
		"compiling":             {"translate - --dialect prolog", text("ASK { ?a a ?b ", many("OPTIONAL { ?a a ?b } ", 150_000), "}")},
		"solving":               {"solve -", text(counting(3000), "p :- n(A), n(B), n(C), n(D), A + B + C + D < 0.")},
		"searching":             {"solve - --semantics stable", text(counting(16), pigeons)},
		"matching":              {"query -", evaluating(`REGEX("`, many("a", 60), `!", "^(a+)+\\1$")`)},
	} {
		t.Run(phase, func(t *testing.T) {
			t.Parallel()
			wantFailure(t, start(t, overwriting(t, c.command+" --timeout 150ms", c.input)), "stopped after 150ms; raise --timeout")
		})
	}
}

func TestTimeoutStopsPrintingToAFullPipe(t *testing.T) {
	t.Parallel()
	child := capped(t, "solve - --timeout 150ms")
	child.Stdin, child.Stdout = wordy(), nil
	if _, err := child.StdoutPipe(); err != nil {
		t.Fatal(err)
	}
	wantFailure(t, start(t, child), "stopped after 150ms")
}

func TestSignalWhilePrintingLeavesNothingBehind(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			child := start(t, overwriting(t, "solve -", wordy()))
			for deadline := time.Now().Add(time.Minute); !isPrinting(child) && time.Now().Before(deadline); {
				time.Sleep(time.Millisecond)
			}
			if err := child.Process.Signal(signal); err != nil {
				t.Fatal(err)
			}
			wantFailure(t, child, "interrupted")
		})
	}
}

func isPrinting(child *exec.Cmd) bool {
	temporaries, _ := filepath.Glob(filepath.Join(child.Dir, ".*.tmp"))
	if len(temporaries) == 0 {
		return false
	}
	info, err := os.Stat(temporaries[0])
	return err == nil && info.Size() > 0
}

func TestMaxMemoryBoundsTheProcess(t *testing.T) {
	const limitMB = 100
	for name, c := range map[string]struct {
		command string
		input   io.Reader
	}{
		"one term":     {convert, endless(`<urn:a> <urn:b> "`, "a")},
		"many facts":   {"solve - --max-facts 2000000000", text(counting(2000), "p(A, B, C) :- n(A), n(B), n(C).")},
		"many strings": {runUnsafe, feeding(`"a"`, `CONCAT(?v, "a")`)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			child := start(t, overwriting(t, fmt.Sprintf("%s --max-memory %dMB", c.command, limitMB), c.input))
			wantFailure(t, child, "out of memory; raise --max-memory")
			if peakMB := child.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10; peakMB > 3*limitMB {
				t.Errorf("it took %d MB", peakMB)
			}
		})
	}
}

func TestFailureHalfwayKeepsTheOldOutput(t *testing.T) {
	t.Parallel()
	triples := numbered(20_000, "<urn:%d> <urn:b> %d .\n")
	archive := gzipped(triples, 1)
	wantFailure(t, start(t, overwriting(t, "solve -", wordy(), "-f 64")), "cannot write out: file too large")
	wantFailure(t, start(t, overwriting(t, convert+" --skip-invalid", text(archive[:len(archive)/2]))), "archive is cut off")
	wantFailure(t, start(t, overwriting(t, convert, text(triples, "<urn:a> ."))), "<stdin>:20001:")
}

func TestFullDisk(t *testing.T) {
	for _, redirection := range []string{"-o /dev/full", "> /dev/full"} {
		wantFailure(t, start(t, capped(t, "solve -e p. "+redirection)), "cannot write .*: no space left on device")
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	child := capped(t, "solve -")
	child.Stdin, child.Stdout = wordy(), nil
	pipe, err := child.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	start(t, child)
	first, _ := bufio.NewReader(pipe).ReadString('\n')
	pipe.Close()
	if err := child.Wait(); err != nil || first != "n(1).\n" || fmt.Sprint(child.Stderr) != "" {
		t.Errorf("got %q, then %v and %q", first, err, child.Stderr)
	}
}
