package casefile

import "testing"

func TestRowsSurviveAnEditorsWhiteSpace(t *testing.T) {
	if got, want := padded("?a\t?b \n1\t\"x \"  \n2\n"), "?a\t?b\n1\t\"x \"\n2\t\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
