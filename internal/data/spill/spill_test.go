package spill

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"
	"testing/iotest"

	"github.com/sparql2dl/sparql2dl/internal/base/blanks"
	"github.com/sparql2dl/sparql2dl/internal/base/vocab"
	"github.com/sparql2dl/sparql2dl/internal/data/order"
	"github.com/sparql2dl/sparql2dl/rdf"
)

func TestBufferReadsAcrossFileAndMemory(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	var b Buffer
	defer b.Close()
	content := bytes.Repeat([]byte("0123456789abcde"), inMemory/6)
	for chunk := range slices.Chunk(content, 70001) {
		if _, err := b.Write(chunk); err != nil {
			t.Fatal(err)
		}
	}
	var got bytes.Buffer
	if _, err := got.ReadFrom(iotest.HalfReader(b.Reader())); err != nil || !bytes.Equal(got.Bytes(), content) {
		t.Errorf("read %d bytes of %d: %v", got.Len(), len(content), err)
	}
	if names, _ := os.ReadDir(folder); b.file == nil || len(b.tail) == 0 || len(names) > 0 {
		t.Errorf("file %v, %d bytes in memory, names %v", b.file, len(b.tail), names)
	}
}

func randomRows(count int) [][]rdf.Term {
	random := rand.New(rand.NewPCG(1, 2))
	rows := make([][]rdf.Term, count)
	for i := range rows {
		for range 3 {
			n := strconv.Itoa(random.IntN(12))
			choices := []rdf.Term{{}, rdf.Blank("n" + n), rdf.IRI("x:" + n), rdf.String(n + "\n"), rdf.Literal(n, vocab.Integer), rdf.Literal("0"+n, vocab.Integer)}
			rows[i] = append(rows[i], choices[random.IntN(len(choices))])
		}
	}
	return rows
}

func streamOf(rows [][]rdf.Term) Stream {
	return func(_ context.Context, yield func([]rdf.Term) error) error {
		for _, row := range rows {
			if err := yield(slices.Clone(row)); err != nil {
				return err
			}
		}
		return nil
	}
}

func expect(t *testing.T, s Stream, want [][]rdf.Term) {
	t.Helper()
	var got [][]rdf.Term
	err := s(t.Context(), func(row []rdf.Term) error {
		got = append(got, slices.Clone(row))
		return nil
	})
	if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("%v\ngot  %.300s\nwant %.300s", err, fmt.Sprint(got), fmt.Sprint(want))
	}
}

func TestMergingGivesTheOrderOfOneSort(t *testing.T) {
	rows := randomRows(2000)
	o := Order{Width: 3, Keys: []order.SortKey{{Column: 2, Descending: true}, {Column: 1}}}
	var want [][]rdf.Term
	_ = o.Sorted(streamOf(rows))(t.Context(), func(row []rdf.Term) error {
		want = append(want, slices.Clone(row))
		return nil
	})
	if len(want) != len(rows) {
		t.Fatalf("%d rows of %d", len(want), len(rows))
	}
	for _, o.RunBytes = range []int{500, 30_000} { // the first makes too many runs for one merge
		o.First = 0
		expect(t, o.Sorted(streamOf(rows)), want)
		o.First = 25
		expect(t, o.Sorted(streamOf(rows)).Slice(10, 25), want[10:25])
	}
}

func TestDistinctKeepsFirstAppearances(t *testing.T) {
	rows := randomRows(500)
	var want [][]rdf.Term
	for _, row := range rows {
		if !slices.ContainsFunc(want, func(seen []rdf.Term) bool { return slices.Equal(seen, row[:2]) }) {
			want = append(want, row[:2])
		}
	}
	expect(t, streamOf(rows).Distinct(2), want)
}

func TestRelabelNumbersByFirstAppearance(t *testing.T) {
	want := randomRows(300)
	for i, row := range want[:100] {
		row[i%3] = rdf.TripleTerm(rdf.Blank(fmt.Sprint(i%7)), rdf.IRI("urn:p"), rdf.Blank(fmt.Sprint(i%5)))
	}
	stored, err := Collect(t.Context(), 3, streamOf(want))
	if err == nil {
		stored, err = stored.Relabel(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	var numbering blanks.Numbering
	for _, row := range want {
		for i, term := range row {
			row[i] = numbering.Of(term)
		}
	}
	expect(t, stored.Each, want)
}

func TestAFailedSourceYieldsNothing(t *testing.T) {
	lost := errors.New("lost")
	failing := func(ctx context.Context, yield func([]rdf.Term) error) error {
		return errors.Join(streamOf(randomRows(50))(ctx, yield), lost)
	}
	err := Order{Width: 3, RunBytes: 500}.Sorted(failing)(t.Context(), func([]rdf.Term) error { return errors.New("a row") })
	if !errors.Is(err, lost) {
		t.Errorf("got %v", err)
	}
}
