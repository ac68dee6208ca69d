package export

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/cospec/cospec/internal/record"
)

// LaTeX appends paragraphs and displays for the body of a document. They need no
// package, and use array because amsmath's matrices stop at ten columns.
func LaTeX(dst []byte, r *record.Record) []byte {
	dst = fmt.Appendf(dst, "%s\n", LaTeXText(verdict(r)))
	if r.Message != "" {
		dst = fmt.Appendf(dst, "(%s)\n", LaTeXText(r.Message))
	}
	if len(r.Matrix) == 0 {
		return append(dst, '\n')
	}
	numbers := newNotation(r.Field)
	dst = fmt.Appendf(dst, "%s\n", numbers.introduction)
	dst = appendDisplay(dst, "X", numbers.matrix(r.Matrix))
	mates, witnesses := matesAndWitnesses(r)
	for i, y := range mates {
		if r.Field.IsAny() {
			dst = fmt.Appendf(dst, "Mate %d has $X T_{%[1]d} = T_{%[1]d} Y_{%[1]d}$:\n", i+1)
		} else {
			dst = fmt.Appendf(dst, "Mate %d is $Y_{%[1]d} = Q_{%[1]d}^{\\top} X Q_{%[1]d}$, of level %s and block size %d:\n",
				i+1, r.Mates[i].Level, r.Mates[i].BlockSize)
		}
		if graph6 := r.Mates[i].Graph6; graph6 != "" {
			dst = fmt.Appendf(dst, "(in graph6, %s)\n", verbatim(graph6))
		}
		dst = appendDisplay(dst, fmt.Sprintf("Y_{%d}", i+1), numbers.matrix(y))
		dst = appendDisplay(dst, fmt.Sprintf("%s_{%d}", witnessName(r), i+1), numbers.matrix(witnesses[i]))
	}
	if len(r.AllConjugators) > 0 {
		dst = append(dst, "The conjugators are:\n"...)
	}
	for i, q := range r.AllConjugators {
		dst = appendDisplay(dst, fmt.Sprintf("C_{%d}", i+1), numbers.matrix(q))
	}
	return append(dst, '\n')
}

func appendDisplay(dst []byte, name, value string) []byte {
	return fmt.Appendf(dst, "\\[ %s = %s \\]\n", name, value)
}

// verbatim sets graph6 as it is. It has no +, so that can end it.
func verbatim(graph6 string) string { return `\verb+` + graph6 + "+" }

// LaTeXText escapes running text. A character that plain LaTeX may lack is
// written as its code point.
func LaTeXText(text string) string {
	var escaped strings.Builder
	for i := 0; i < len(text); {
		piece, length := latexPiece(text[i:])
		escaped.WriteString(piece)
		i += length
	}
	return escaped.String()
}

// latexPiece translates the start of a text, and returns how many bytes that took.
func latexPiece(text string) (piece string, length int) {
	if rest, found := strings.CutPrefix(text, "√"); found {
		after := strings.TrimLeft(rest, "0123456789")
		return `$\sqrt{` + rest[:len(rest)-len(after)] + `}$`, len(text) - len(after)
	}
	c, length := utf8.DecodeRuneInString(text)
	switch c {
	case '#', '$', '%', '&', '_':
		return `\` + string(c), length
	case '{', '}':
		return `$\` + string(c) + `$`, length
	case '<', '>', '|':
		return "$" + string(c) + "$", length
	case '^', '~':
		return `\` + string(c) + "{}", length
	case '\\':
		return `$\backslash$`, length
	case '"':
		return `\texttt{"}`, length
	case 'π':
		return `$\pi$`, length
	case 'ζ':
		return `$\zeta$`, length
	case '−':
		return `$-$`, length
	}
	if c < ' ' || c > '~' {
		return fmt.Sprintf("%U", c), length
	}
	return string(c), length
}
