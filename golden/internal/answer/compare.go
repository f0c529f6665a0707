package answer

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// The bounds on a report.
const (
	rowsShown  = 10  // of the missing ones, and of the extra ones
	bytesShown = 500 // of a row
)

// Difference says how got differs from want, and is empty if it does not. The
// rows of want must be in an order that the ranks of got allow.
func Difference(ctx context.Context, want, got Answer) (string, error) {
	switch {
	case want.Form != got.Form:
		return fmt.Sprintf("expected %s, but the query gives %s", want.Form, got.Form), nil
	case want.Holds != got.Holds:
		return fmt.Sprintf("expected %t, but the answer is %t", want.Holds, got.Holds), nil
	case !slices.Equal(slices.Sorted(slices.Values(want.Columns)), slices.Sorted(slices.Values(got.Columns))):
		return fmt.Sprintf("the variables differ\n- %s\n+ %s", want.heading(), got.heading()), nil
	}
	want = want.Select(got.Columns)
	if len(want.Rows) != len(got.Rows) {
		got.Ranks = nil
	}
	want.Ranks = got.Ranks
	wantLines, err := want.lines(ctx)
	if err != nil {
		return "", err
	}
	gotLines, err := got.lines(ctx)
	if err != nil || slices.EqualFunc(wantLines, gotLines, sameText) {
		return "", err
	}
	if got.Ranks == nil {
		return got.differentRows(wantLines, gotLines), nil
	}
	got.Ranks = nil
	if report, err := Difference(ctx, want, got); report != "" || err != nil {
		return report, err
	}
	return differentOrder(wantLines, gotLines), nil
}

func sameText(x, y line) bool { return x.text == y.text }

func differentOrder(want, got []line) string {
	at := 0
	for sameText(want[at], got[at]) {
		at++
	}
	return fmt.Sprintf("the rows are right, but their order differs from row %d on", at+1) +
		listed("-", want[at:min(at+3, len(want))]) + listed("+", got[at:min(at+3, len(got))])
}

func (a Answer) differentRows(want, got []line) string {
	text, shape := func(l line) string { return l.text }, func(l line) string { return l.shape }
	missing, extra := without(want, got, text), without(got, want, text)
	// One changed row also changes the labels in the rows around it.
	reallyMissing, reallyExtra := without(missing, extra, shape), without(extra, missing, shape)
	report := "blank nodes are shared differently"
	if len(reallyMissing)+len(reallyExtra) > 0 {
		missing, extra = reallyMissing, reallyExtra
		report = fmt.Sprintf("%d missing (-), %d extra (+)", len(missing), len(extra))
	}
	if len(a.Columns) > 0 {
		report += "\n  " + a.heading()
	}
	return report + listed("-", missing) + listed("+", extra)
}

// without subtracts one bag of lines from another.
func without(lines, others []line, key func(line) string) (rest []line) {
	counts := make(map[string]int, len(others))
	for _, l := range others {
		counts[key(l)]++
	}
	for _, l := range lines {
		if counts[key(l)]--; counts[key(l)] < 0 {
			rest = append(rest, l)
		}
	}
	return rest
}

func listed(sign string, lines []line) string {
	var list strings.Builder
	for _, l := range lines[:min(len(lines), rowsShown)] {
		fmt.Fprintf(&list, "\n%s %s", sign, shortened(l.text))
	}
	if len(lines) > rowsShown {
		fmt.Fprintf(&list, "\n%s ... and %d more", sign, len(lines)-rowsShown)
	}
	return list.String()
}

func shortened(text string) string {
	if len(text) <= bytesShown {
		return text
	}
	end := bytesShown
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "..."
}
