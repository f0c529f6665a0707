package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/sparql2dl/sparql2dl"
)

const (
	progressDelay    = time.Second
	progressInterval = 100 * time.Millisecond
)

// A progressLine is one line of a terminal that says what a long job is doing.
// It is wiped whenever a phase ends, so whatever is printed starts on a clean line.
type progressLine struct {
	terminal io.Writer
	// printsAside says that results go to a file, so the line can stay while they do.
	printsAside bool

	mutex  sync.Mutex
	state  sparql2dl.Progress
	width  int // of what is on the screen
	closed bool
}

// showProgress makes a job report its progress if stderr is a terminal, and
// returns the function that ends that.
func (j *job) showProgress() (stop func()) {
	if !term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv("TERM") == "dumb" {
		return func() {}
	}
	line := &progressLine{terminal: os.Stderr, printsAside: j.output.isRegularFile()}
	warn := j.options.Warn
	j.options.Warn = func(d *sparql2dl.Diagnostic) { line.wiped(func() { warn(d) }) }
	j.options.Progress = line.update
	go func() {
		start := time.Now()
		time.Sleep(progressDelay)
		for line.draw(time.Since(start)) {
			time.Sleep(progressInterval)
		}
	}()
	return func() { line.wiped(func() { line.closed = true }) }
}

func (o *output) isRegularFile() bool {
	info, err := os.Stdout.Stat()
	if !o.isStdout() {
		info, err = os.Stat(o.path)
	}
	return os.IsNotExist(err) || err == nil && info.Mode().IsRegular()
}

func (l *progressLine) update(state sparql2dl.Progress) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if state.Phase != l.state.Phase {
		l.show("")
	}
	l.state = state
}

// wiped runs f while the line is blank.
func (l *progressLine) wiped(f func()) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.show("")
	f()
}

// draw reports whether the job goes on.
func (l *progressLine) draw(elapsed time.Duration) bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if activity := l.activity(); activity != "" && !l.closed {
		l.show(fmt.Sprintf("%s (%v)", activity, elapsed.Truncate(time.Second)))
	}
	return !l.closed
}

// activity is empty while the user may be typing, or a result is being printed.
func (l *progressLine) activity() string {
	switch state := l.state; {
	case state.Phase == "load" && state.Bytes >= 1e6:
		return fmt.Sprintf("loading: %d MB", state.Bytes/1e6)
	case state.Phase == "translate", state.Phase == "rewrite":
		return "compiling"
	case state.Phase == "solve" && state.Facts >= 1e5:
		return fmt.Sprintf("solving: %.1f million facts", float64(state.Facts)/1e6)
	case state.Phase == "solve":
		return "solving"
	case state.Phase == "sort":
		return "sorting"
	case state.Phase == "print" && l.printsAside:
		return "writing"
	}
	return ""
}

// show overwrites the line. It needs no escape sequence, which not every terminal knows.
func (l *progressLine) show(text string) {
	if len(text) < l.width {
		fmt.Fprint(l.terminal, "\r", strings.Repeat(" ", l.width), "\r")
	}
	if text != "" {
		fmt.Fprint(l.terminal, "\r", text)
	}
	l.width = len(text)
}
