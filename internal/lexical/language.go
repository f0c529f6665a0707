package lexical

import "strings"

// IsLanguageTag reports whether tag may follow the @ of a literal (LANGTAG).
func IsLanguageTag(tag string) bool {
	for i, part := range strings.Split(tag, "-") {
		isOther := func(r rune) bool { return (r|0x20 < 'a' || r|0x20 > 'z') && (i == 0 || !IsDigit(r)) }
		if part == "" || strings.ContainsFunc(part, isOther) {
			return false
		}
	}
	return true
}
