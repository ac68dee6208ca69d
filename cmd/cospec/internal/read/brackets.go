package read

import (
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// statementEnd matches what may follow a value without changing it.
var statementEnd = pattern.Lazy(`^[\s;:,$.]*(?://.*|#.*|%.*|\\\\.*)?$`)

// readBrackets reads a value in nested brackets, as JSON and most systems write it.
func (r *Reader) readBrackets(first line) {
	first.text = strings.TrimSpace(first.text)
	value, rest, f := r.scanValue(first)
	if f != nil {
		// A line that closes its brackets was the whole input.
		if rest.text != "" && (rest.number > first.number || unclosed(first.text) > 0 && (!r.oneLine || strings.HasSuffix(first.text, ","))) {
			r.skipBrackets()
		}
		r.refuse(f)
		return
	}
	if r.oneLine = rest.number == first.number; isPrintedRow(value) && rest.text == "" {
		r.oneLine = false
		r.readPrintedRows(value)
		return
	}
	if more := strings.TrimLeft(rest.text, " \t;,"); rest.text != "" && bracketStart().MatchString(more) {
		r.lines.push(line{more, rest.number})
	} else if !statementEnd().MatchString(rest.text) {
		r.refuse(faultAt(rest.number, "%.40q follows the matrix; give the matrix alone", rest.text))
		return
	}
	values := []item{value}
	if isListOfMatrices(value) {
		values = value.items
	}
	for _, v := range values {
		p, f := r.interpretValue(v)
		r.emit(v.line, p, f)
	}
}

// scanValue reads the value that starts on a line, and returns what follows it on its last line.
func (r *Reader) scanValue(first line) (value item, rest line, f *fault) {
	at := bracketStart().FindStringSubmatchIndex(first.text)
	if at == nil {
		return value, rest, faultAt(first.number, "expected a matrix in brackets, such as [[0, 1], [1, 2]], but found %.40q", first.text)
	}
	text := first.text[at[2]:]
	open := strings.IndexAny(text, "[({")
	s := scanner{Reader: r, rest: text[open:], number: first.number, start: first}
	value, f = s.group(strings.TrimSpace(text[:open]), 0)
	return value, line{s.rest, s.number}, f
}

func unclosed(text string) (depth int) {
	for _, open := range []byte("[({") {
		depth += strings.Count(text, string(open)) - strings.Count(text, string(closerOf(open)))
	}
	return depth
}

// skipBrackets drops the rest of a value of several lines after a fault on one of them.
func (r *Reader) skipBrackets() {
	for next, ok := r.lines.nextInBlock(); ok; next, ok = r.lines.nextInBlock() {
		if jsonLine().MatchString(next.text) {
			r.lines.push(next)
			return
		}
	}
}

func isLeaf(it item) bool { return it.open == 0 }

// isPrintedRow reports whether a value is one row, as Sage, Magma and PARI/GP print them.
func isPrintedRow(v item) bool {
	return v.text == "" && v.open != '{' && len(v.items) > 1 &&
		!slices.ContainsFunc(v.items, func(it item) bool { return !isLeaf(it) || it.startsRow })
}

func isListOfMatrices(v item) bool {
	return v.text == "" && len(v.items) > 0 && !slices.ContainsFunc(v.items, func(it item) bool {
		isRecord := it.open == '{' && len(it.items) > 0 && it.items[0].key != ""
		return it.key != "" || !isRecord && !slices.ContainsFunc(it.items, func(inner item) bool {
			return !isLeaf(inner) && (inner.text == "" || inner.open == '[')
		})
	})
}

// readPrintedRows reads a matrix whose rows have a line and brackets each. PARI/GP
// puts blank lines between them, so only their number tells where it ends.
func (r *Reader) readPrintedRows(first item) {
	rows, spaced := []row{rowOf(first)}, false
	for len(rows) <= r.options.MaxSize && (len(rows) < len(first.items) || !spaced) {
		var next line
		var afterBlank, ok bool
		if len(rows) < len(first.items) && (spaced || len(rows) == 1) {
			next, afterBlank, ok = r.lines.nextContent()
		} else {
			next, ok = r.lines.nextInBlock()
		}
		if !ok {
			break
		}
		text := strings.TrimSpace(next.text)
		if text[0] != first.open || strings.Count(text, string(first.open)) > 1 && first.open == '[' ||
			strings.Contains(text, ";") || !strings.Contains(text, string(closerOf(first.open))) {
			r.lines.push(next)
			break
		}
		value, rest, f := r.scanValue(line{text, next.number})
		if f == nil && !statementEnd().MatchString(rest.text) {
			f = faultAt(rest.number, "%.40q follows the row; give the matrix alone", rest.text)
		}
		if f != nil {
			r.refuse(f)
			return
		}
		// SymPy draws the brackets through the gaps between rows.
		if spaced = spaced || afterBlank; len(value.items) > 0 {
			rows = append(rows, rowOf(value))
		}
	}
	if r.wantsEdges() {
		p, f := r.edgeList(rows)
		r.emit(first.line, p, f)
		return
	}
	p, f := r.matrix(first.line, rows)
	r.emit(first.line, p, f)
}
