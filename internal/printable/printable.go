// Package printable spells out, as \x1b, the characters of a user's text that could
// command a terminal or that XML cannot hold.
package printable

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line spells out every character that is not graphic.
func Line(s string) string { return keeping("", s) }

// Text is Line, but keeps line feeds and tabs.
func Text(s string) string { return keeping("\n\t", s) }

func keeping(kept, s string) string {
	hidden := func(r rune) bool { return !unicode.IsGraphic(r) && !strings.ContainsRune(kept, r) }
	if !strings.ContainsFunc(s, hidden) && utf8.ValidString(s) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if hidden(r) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
