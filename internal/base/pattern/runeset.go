package pattern

import (
	"cmp"
	"slices"
	"unicode"
	"unicode/utf8"
)

// A runeSet is a set of characters. Once merged, its ranges are in order and do not touch.
type runeSet []runeRange

type runeRange struct{ first, last rune }

func single(r rune) runeSet { return runeSet{{r, r}} }

func oneOf(characters string) (set runeSet) {
	for _, r := range characters {
		set = append(set, runeRange{r, r})
	}
	return set.merged()
}

func fromTables(tables ...*unicode.RangeTable) (set runeSet) {
	add := func(first, last, stride rune) {
		if stride == 1 {
			set = append(set, runeRange{first, last})
			return
		}
		for r := first; r <= last; r += stride {
			set = append(set, runeRange{r, r})
		}
	}
	for _, table := range tables {
		for _, r := range table.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range table.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return set.merged()
}

// merged sorts and joins the ranges in place.
func (s runeSet) merged() runeSet {
	slices.SortFunc(s, func(a, b runeRange) int { return cmp.Compare(a.first, b.first) })
	out := s[:0]
	for _, r := range s {
		if n := len(out) - 1; n >= 0 && r.first <= out[n].last+1 {
			out[n].last = max(out[n].last, r.last)
		} else {
			out = append(out, r)
		}
	}
	return out
}

// complement returns what a merged set lacks.
func (s runeSet) complement() (out runeSet) {
	var next rune
	for _, r := range s {
		if r.first > next {
			out = append(out, runeRange{next, r.first - 1})
		}
		next = r.last + 1
	}
	if next <= unicode.MaxRune {
		out = append(out, runeRange{next, unicode.MaxRune})
	}
	return out
}

// withCaseVariants adds the other cases of each character.
func (s runeSet) withCaseVariants() runeSet {
	lastCased := rune(unicode.CaseRanges[len(unicode.CaseRanges)-1].Hi)
	out := slices.Clone(s)
	for _, within := range s {
		for r := within.first; r <= min(within.last, lastCased); r++ {
			for variant := unicode.SimpleFold(r); variant != r; variant = unicode.SimpleFold(variant) {
				out = append(out, runeRange{variant, variant})
			}
		}
	}
	return out.merged()
}

// appendClass appends a merged set as a class that both matchers read alike.
func (s runeSet) appendClass(buf []byte) []byte {
	buf = append(buf, '[')
	for _, r := range s {
		// Surrogates cannot be written, and no text holds one.
		if !utf8.ValidRune(r.first) {
			r.first = 0xE000
		}
		if !utf8.ValidRune(r.last) {
			r.last = 0xD7FF
		}
		if r.first <= r.last {
			buf = appendRune(append(appendRune(buf, r.first), '-'), r.last)
		}
	}
	if buf[len(buf)-1] == '[' {
		buf = append(buf, `^\s\S`...) // nothing
	}
	return append(buf, ']')
}

func appendRune(buf []byte, r rune) []byte {
	const hex = "0123456789ABCDEF"
	if r >= utf8.RuneSelf || unicode.IsLetter(r) || unicode.IsDigit(r) {
		return utf8.AppendRune(buf, r)
	}
	return append(buf, '\\', 'x', hex[r>>4], hex[r&15])
}
