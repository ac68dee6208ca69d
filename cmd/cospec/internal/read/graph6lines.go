package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// This file finds the strings of graph6 and sparse6 on a line, and tells them from words.

var (
	// beforeStrings matches a running number, or a name that is given to the strings.
	beforeStrings = pattern.Lazy(`^(?:(?i:graph )?\d+[.:)]?[\s,]+|\w+ *:?= *(?:[br]?["']))`)
	// graph6Column matches the name of a column of such strings.
	graph6Column = pattern.Lazy(`^(?i:g6|s6|graph6|sparse6|canonical[ _]form)(?i:[ _]?(?:string|code))?$`)
	// keyword matches how DOT, GML and LaTeX start.
	keyword = pattern.Lazy(`^(?:(?:di)?graph[\[{]?$|\\\[$|\\[a-z]{4,}(?:[\[{]|$))`)
	// spelledLikeAWord matches what a person could pronounce, as few strings of graph6 are.
	spelledLikeAWord = pattern.Lazy(`^(?:[AEIOU]|[A-Z][chlnprstw]{0,2}[aeiouy])(?:[b-df-hj-np-tv-xz]{0,3}[aeiouy])*[b-df-hj-np-tv-xz]{0,4}$`)
)

// isWord reports whether text is letters with a vowel among them, in one case after the first.
func isWord(text string) bool {
	for i := range len(text) {
		if c := text[i] | ' '; c < 'a' || c > 'z' {
			return false
		}
	}
	return len(text) > 1 && len(text) < 32 && strings.ContainsAny(text, "aeiouyAEIOUY") &&
		(text[1:] == strings.ToLower(text[1:]) || text == strings.ToUpper(text))
}

// shortestName is the length of a graph on 8 vertices. Shorter graph6 is spelled like a word too often.
const shortestName = 6

// isName reports whether graph6 is a word beyond doubt.
func isName(text string) bool {
	return len(text) >= shortestName && spelledLikeAWord().MatchString(opening(text))
}

// isDamagedGraph6 reports whether text has the characters of graph6, and is no word.
func isDamagedGraph6(text string) bool {
	return isPrintable6(text) && len(text) > 1 && !isGraph6(text) && !spelledLikeAWord().MatchString(opening(text)) && !isSyntax(text)
}

// isSyntax reports whether text, which has the characters of graph6, belongs to another format.
func isSyntax(text string) bool {
	return onlyBrackets(text) || keyword().MatchString(opening(text))
}

// hasGraph6 reports whether one of the words of a title is a graph.
func hasGraph6(title string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(title, isListSeparator), func(field string) bool {
		return len(field) > 2 && isGraph6(field) && !spelledLikeAWord().MatchString(field)
	})
}

func isListSeparator(c rune) bool { return c == ' ' || c == '\t' || c == ',' || c == ';' }

// isNautyString reports whether text is graph6, or is marked as another of nauty's formats.
func isNautyString(text string) bool {
	return isGraph6(text) || len(text) > 1 && strings.IndexByte(":;&", text[0]) >= 0 && isPrintable6(text[1:]) ||
		withoutNautyHeader(text) != text
}

// nextString cuts the first string off a line, with the quotes that a program put around it.
func nextString(text string) (field, rest string) {
	field, rest = text, ""
	if end := strings.IndexAny(text, " \t,"); end >= 0 {
		field, rest = text[:end], strings.TrimLeft(text[end:], " \t,")
	}
	if len(field) > 1 {
		field = strings.TrimSuffix(field, ";")
	}
	if open := strings.IndexAny(field, `"'`); open >= 0 && open < len(field)-1 && strings.Trim(field[:open], "br") == "" && field[len(field)-1] == field[open] {
		field = unescapeGraph6(field[open+1:len(field)-1], strings.Contains(field[:open], "r"))
	}
	return field, rest
}

// unescapeGraph6 undoes the escapes of a string literal. People also paste graph6
// between quotes as it is, which its length then shows.
func unescapeGraph6(text string, raw bool) string {
	if raw || !strings.Contains(text, `\`) || isGraph6(withoutNautyHeader(text)) {
		return text
	}
	return strings.TrimSuffix(literalEscapes.Replace(text), "\n")
}

var literalEscapes = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\u003e`, ">", `\u003c`, "<")

// tryGraph6Line reads a line that has nothing but graphs, or a table with a column of them.
func (r *Reader) tryGraph6Line(l line) bool {
	if isGraph6(l.text) && !l.cut {
		// Directly below another graph of its size, even a word is a graph.
		n, _, _ := cutOrder(l.text)
		among := r.inStream(l) && n == r.before.size
		if !among && len(l.text) >= shortestName && onlyBrackets(l.text) { // Graph[
			return false
		}
		if among || !isWord(l.text) || r.inStream(l) && !isName(l.text) || !r.takeAsTitle(l, l.text) {
			if n == 1 && !r.inStream(l) && r.checkFragment(l) != nil {
				r.refuse(r.checkFragment(l))
				return true
			}
			r.startOneLine(l)
			r.emit(r.decodeGraph6(l.number, l.text))
		}
		return true
	}
	strs, words := stringsOf(l.text), true
	if strs == "" {
		return false
	}
	for rest := strs; rest != ""; {
		var field string
		if field, rest = nextString(rest); !isNautyString(field) || len(field) == 1 && field != l.text && strs != field {
			return r.tryGraph6Table(l)
		}
		words = words && isWord(field)
	}
	if first, _ := nextString(strs); len(first) >= shortestName && onlyBrackets(first) && !r.inStream(l) {
		return false
	} else if r.inStream(l) || !words || !r.takeAsTitle(l, first) {
		r.readGraph6Line(l)
	}
	return true
}

// stringsOf returns a line without what may stand before its strings, and without a comment.
func stringsOf(text string) string {
	text, _, _ = strings.Cut(text, " #")
	text = strings.TrimSpace(text)
	if text == "" || strings.IndexByte("-+", text[0]) >= 0 || isDigit(text[len(text)-1]) && isDigit(text[0]) {
		return ""
	}
	if !isDigit(text[0]) && !strings.ContainsAny(opening(text), "= ") {
		return text
	}
	before := beforeStrings().FindString(opening(text))
	if quote := strings.IndexAny(before, `"'`); quote >= 0 {
		before = strings.TrimRight(before[:quote], "br")
	}
	return text[len(before):]
}

// takeAsTitle decides about words that are also graph6, by the line that follows them.
// They are a title above another kind of input, or above graphs of another size.
func (r *Reader) takeAsTitle(l line, word string) bool {
	next := r.lines.peek()
	below, _ := nextString(stringsOf(next.text))
	var isGraph bool
	switch {
	case len(r.above.numbers) > 0 && isVertexNumber(next.text) && !isName(word): // between running numbers
		isGraph = true
	case next.text == "":
		isGraph = r.before.count == 0 || r.before.shape == oneLine || !isName(word)
	case isNautyString(below) && (len(below) > 2 || below == next.text || !strings.Contains(opening(next.text), "=")):
		isGraph = below[0] == word[0] || !isName(word) || r.inStream(l)
	case isPrintable6(next.text) && !isSyntax(below): // damaged graph6, or more of the title
		isGraph = !isName(word)
	default:
		isGraph = len(word) < shortestName && next.spaced
	}
	if isGraph {
		return false
	}
	r.takeTitle(l)
	r.remark("%.40q on line %d was read as a title, though it is graph6 too; --input-format graph6 reads it as a graph", l.text, l.number)
	return true
}

// readGraph6Line reads the graphs of a line, one at a time.
func (r *Reader) readGraph6Line(l line) {
	strs := l.text
	if !isGraph6(strs) {
		if r.options.Format != formatAuto && r.tryGraph6Table(l) {
			return
		}
		strs = cmp.Or(stringsOf(l.text), strings.TrimSpace(l.text))
	}
	if withoutNautyHeader(strs) == "" {
		return
	}
	r.startOneLine(l)
	if field, rest := nextString(strs); rest == "" && l.cut {
		r.lines.skipPieces(l)
		_, f := r.decodeNauty(l.number, field) // names the size
		r.refuse(cmp.Or(f, r.tooLong(l)))
		return
	}
	// One bad string of several may have been cut in two, so the others prove nothing.
	for field, rest := nextString(strs); rest != ""; {
		before := field
		if field, rest = nextString(rest); !isNautyString(before) || !isNautyString(field) ||
			r.isAuto() && before[0] != field[0] && (isName(before) || isName(field)) {
			r.refuse(faultAt(l.number, "%.40q is not graph6 or sparse6, nor several such strings", l.text))
			return
		}
	}
	r.emitStrings(l.number, strs)
}

func (r *Reader) emitStrings(number int, strs string) {
	field, rest := nextString(strs)
	r.emit(r.decodeNauty(number, field))
	if rest != "" {
		r.later(func() { r.emitStrings(number, rest) })
	}
}

// tryGraph6Table reads a table whose header names a column of graphs. The other columns describe them.
func (r *Reader) tryGraph6Table(header line) bool {
	if len(header.text) > longestTitle || !strings.ContainsAny(header.text, "6fF") || strings.ContainsAny(header.text, "[{(:=") {
		return false
	}
	delimiter := ' '
	if at := strings.IndexAny(header.text, ",;\t"); at >= 0 {
		delimiter = rune(header.text[at])
	}
	split := func(l line) []string {
		if delimiter == ' ' {
			return strings.Fields(l.text)
		}
		return splitDelimited(l.text, delimiter)
	}
	names := split(header)
	column := slices.IndexFunc(names, func(name string) bool { return graph6Column().MatchString(strings.TrimSpace(name)) })
	cellOf := func(l line) (string, bool) {
		if len(l.text) < r.lines.longest/16 {
			if cells := split(l); len(cells) == len(names) {
				return strings.TrimSpace(cells[column]), true
			}
		}
		return "", false
	}
	if column < 0 {
		return false
	}
	if cell, _ := cellOf(r.lines.peekInBlock()); !isNautyString(cell) {
		return false
	}
	var readRow func()
	readRow = func() {
		l, ok := r.lines.nextInBlock()
		if !ok {
			return
		}
		r.later(readRow)
		if cell, ok := cellOf(l); ok {
			r.emit(r.decodeNauty(l.number, cell))
			return
		}
		r.lines.skipPieces(l)
		r.refuse(faultAt(l.number, "the row does not have the %d columns of its header", len(names)))
	}
	readRow()
	return true
}
