package main

import (
	"strings"
	"testing"
	"time"

	"github.com/sparql2dl/sparql2dl"
)

// screen returns what a terminal shows after it has been sent text.
func screen(text string) string {
	var lines []string
	for line := range strings.SplitSeq(text, "\n") {
		shown := ""
		for over := range strings.SplitSeq(line, "\r") {
			shown = over + shown[min(len(over), len(shown)):]
		}
		lines = append(lines, strings.TrimRight(shown, " "))
	}
	return strings.Join(lines, "\n")
}

func TestProgressLeavesNoTrace(t *testing.T) {
	var terminal strings.Builder
	line := &progressLine{terminal: &terminal}
	expect := func(want string) {
		t.Helper()
		if got := screen(terminal.String()); got != want {
			t.Fatalf("the screen shows %q, want %q", got, want)
		}
	}
	line.update(sparql2dl.Progress{Phase: "load", Bytes: 345e6})
	expect("")
	line.draw(1500 * time.Millisecond)
	expect("loading: 345 MB (1s)")
	line.wiped(func() { terminal.WriteString("odd\n") })
	expect("odd\n")

	line.update(sparql2dl.Progress{Phase: "solve", Facts: 12_345_678})
	line.draw(time.Minute + time.Second)
	expect("odd\nsolving: 12.3 million facts (1m1s)")
	line.update(sparql2dl.Progress{Phase: "print"})
	line.draw(2 * time.Minute)
	expect("odd\n")
}
