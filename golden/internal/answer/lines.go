package answer

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/base/lexical"
	"github.com/sparql2dl/sparql2dl/rdf"
)

// A line is one row of an answer.
type line struct {
	rank int
	// shape is the row with its blank nodes numbered from the left, so it says
	// nothing of which ones other rows share.
	shape  string
	blanks []int32 // each once, from the left, as numbered in the whole answer
	text   string  // the row with its final labels
}

// Text returns the canonical text: TSV, N-Quads, or true or false.
func (a Answer) Text(ctx context.Context) (string, error) {
	var text strings.Builder
	switch a.Form {
	case Boolean:
		return strconv.FormatBool(a.Holds) + "\n", nil
	case Rows:
		text.WriteString(a.heading() + "\n")
	}
	lines, err := a.lines(ctx)
	for _, l := range lines {
		text.WriteString(l.text)
		text.WriteByte('\n')
	}
	return text.String(), err
}

func (a Answer) heading() string {
	if len(a.Columns) == 0 {
		return ""
	}
	return "?" + strings.Join(a.Columns, "\t?")
}

// lines returns the rows in canonical spelling and order.
func (a Answer) lines(ctx context.Context) ([]line, error) {
	lines, numbers := make([]line, len(a.Rows)), map[rdf.Term]int32{}
	var buf []byte
	var renamed, places []rdf.Term
	// spell writes row i with each blank node renamed, given its place among the row's.
	spell := func(i int, rename func(place int) rdf.Term) string {
		renamed = append(renamed[:0], a.Rows[i]...)
		for column, t := range renamed {
			renamed[column] = blanks.Replace(t, func(node rdf.Term) rdf.Term { return rename(slices.Index(lines[i].blanks, numbers[node])) })
		}
		buf = a.appendRow(buf[:0], renamed)
		return string(buf)
	}

	for i, row := range a.Rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if a.Ranks != nil {
			lines[i].rank = a.Ranks[i]
		}
		lines[i].blanks = numberBlanks(row, numbers)
		for len(places) < len(lines[i].blanks) {
			places = append(places, rdf.Blank(strconv.Itoa(len(places))))
		}
		lines[i].shape = spell(i, func(place int) rdf.Term { return places[place] })
	}
	labels, err := label(ctx, lines, len(numbers))
	if err != nil {
		return nil, err
	}
	for i, l := range lines {
		if lines[i].text = l.shape; len(l.blanks) > 0 {
			lines[i].text = spell(i, func(place int) rdf.Term { return labels[l.blanks[place]] })
		}
	}
	slices.SortFunc(lines, func(x, y line) int { return cmp.Or(cmp.Compare(x.rank, y.rank), strings.Compare(x.text, y.text)) })
	return lines, nil
}

// numberBlanks returns the numbers of a row's blank nodes, and gives new ones theirs.
func numberBlanks(row []rdf.Term, numbers map[rdf.Term]int32) (found []int32) {
	for _, t := range row {
		for node := range blanks.In(t) {
			number, known := numbers[node]
			if !known {
				number = int32(len(numbers))
				numbers[node] = number
			}
			if !slices.Contains(found, number) {
				found = append(found, number)
			}
		}
	}
	return found
}

func (a Answer) appendRow(buf []byte, row []rdf.Term) []byte {
	if a.Form == Graph {
		for _, t := range row {
			if t.IsBound() {
				buf = append(t.Append(buf), ' ')
			}
		}
		return append(buf, '.')
	}
	for column, t := range row {
		if column > 0 {
			buf = append(buf, '\t')
		}
		if t.Kind() == rdf.KindLiteral && lexical.IsBare(t) {
			buf = append(buf, t.Value()...)
		} else {
			buf = t.Append(buf)
		}
	}
	return buf
}
