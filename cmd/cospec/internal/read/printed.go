package read

import (
	"cmp"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// This file reads matrices as Sage, Magma, Maple, SymPy and PARI/GP print them: each row in its own brackets.

var (
	// printedRow matches how such a row starts. Maple names the matrix beside its middle row.
	printedRow = pattern.Lazy(`^(?:\w+ *:?= *)?([\[(])`)
	// subdivision matches the line that Sage draws between blocks of rows.
	subdivision = pattern.Lazy(`^\[[-+]{3,}\]$`)
)

func isFlat(v node) bool {
	return v.isList() && all(v.items, func(it node) bool { return it.link == 0 && dimensions(it) == 0 })
}

// isPrintedRow reports whether a value is one row. Magma wraps a long one, which
// then differs from a matrix in having no rows of equal length.
func isPrintedRow(v node) bool {
	if v.open == '{' || v.open == '<' || len(v.items) < 2 || !isFlat(v) || v.hasSeparator(";") {
		return false
	}
	rows := rowsOf(v)
	return len(rows) == 1 || len(rows[0].cells) > 2*len(rows) && !v.hasSeparator(",")
}

// tryPrintedRows reads the rows that follow a value, if it is the first of them.
// PARI/GP puts blank lines between rows, so only their number tells where it ends.
func (r *Reader) tryPrintedRows(p *parser, first node) bool {
	if !isPrintedRow(first) || strings.Trim(p.rest, ", ") != "" && !isTrailingComment(skipBlanks(p.rest)) {
		return false
	}
	rows, spaced := []row{rowOf(first)}, false
	width := len(first.items)
	squareEnd := width
	for len(rows) < r.window() || len(rows) < squareEnd || width <= edgeCells {
		next := r.nextPrintedLine(len(rows) < width && (spaced || len(rows) == 1), spaced && len(rows) >= width, first.open)
		if next.text == "" {
			break
		}
		r.lines.nextContent()
		t, f := r.parsePrintedRow(next)
		if f = cmp.Or(f, r.hold(next.number, 0)); f != nil {
			r.skipPrintedRows(first.open, spaced || next.spaced, width-len(rows)-1)
			r.refuse(f)
			return true
		}
		// SymPy and Maple draw the brackets through the gaps between rows.
		if spaced = spaced || next.spaced; len(t.cells) > 0 {
			if len(rows) == squareEnd {
				squareEnd += len(t.cells)
			}
			rows = append(rows, t)
		}
	}
	r.before.shape = anyShape
	r.emitPrintedRows(rows, first)
	return true
}

func (r *Reader) emitPrintedRows(rows []row, first node) {
	isEdges := r.isAuto() && len(rows) > 2 && looksLikeEdges(rows) && first.hasSeparator(",")
	switch stack := squares(rows, 2); {
	case r.wantsEdges() || isEdges:
		g := r.newGraph(first.at())
		for _, t := range rows {
			g.addEdge(t)
		}
		g.settleVertices()
		r.emit(g.result())
	case stack != nil && (len(first.items) > 2 || !first.hasSeparator(",")):
		r.emitStack(stack)
	default:
		p, f := r.matrix(first.at(), rows)
		if f == nil && len(rows) > 1 {
			f = r.operatorBelow()
		}
		if len(rows) >= r.window() {
			r.skipPrintedRows(first.open, false, 0)
		}
		r.emit(p, f)
	}
}

// nextPrintedLine returns the next line if it is a row, and leaves it unread.
func (r *Reader) nextPrintedLine(afterBlank, complete bool, open byte) line {
	var next line
	switch {
	case afterBlank:
		next = r.lines.peek()
	case !complete:
		next = r.lines.peekInBlock()
	}
	text := strings.TrimSpace(next.text)
	m := printedRow().FindStringSubmatch(opening(text))
	if m == nil || m[1][0] != open || open == '[' && strings.Count(text, "[") > 1+strings.Count(text, "Sqrt[") ||
		strings.Contains(strings.TrimSuffix(text, ";"), ";") || len(m[0]) > 1 && (next.spaced || strings.Contains(text, ",")) {
		return line{}
	}
	return next
}

func (r *Reader) parsePrintedRow(l line) (row, *fault) {
	if subdivision().MatchString(l.text) {
		return row{}, nil
	}
	p, _, f := r.newParser(l)
	if f != nil {
		return row{}, f
	}
	kept := r.meter.extra
	value, f := p.group("")
	r.meter.extra = kept + int64(len(value.items)+4)*cellBytes
	if rest := p.rest[len(ending().FindString(opening(p.rest))):]; f == nil && rest != "" && !isTrailingComment(rest) {
		f = faultAt(p.number(), "%.40q follows the row; nothing is evaluated, so give the matrix alone", strings.TrimSpace(p.rest))
	}
	p.skipLine()
	return rowOf(value), f
}

// skipPrintedRows drops the rest of a bad matrix, which lacks the given number of rows.
func (r *Reader) skipPrintedRows(open byte, spaced bool, lacking int) {
	for ; r.nextPrintedLine(spaced && lacking > 0, spaced, open).text != ""; lacking-- {
		l, _ := r.lines.nextContent()
		r.lines.skipPieces(l)
	}
}

// printedList returns the matrices of a list as Magma and Sage print it, or nil. Sage
// puts them side by side, level at the bottom, where their commas are.
func printedList(v node) (matrices [][]row) {
	isRow := func(it node) bool { return it.open == '[' && isFlat(it) && !it.hasSeparator(",;") && len(it.items) > 0 }
	if !v.isList() || !v.hasSeparator("\n") || !v.hasSeparator(",") || !all(v.items, isRow) {
		return nil
	}
	var band [][]node // its lines
	for i, it := range v.items {
		if i == 0 || it.before == '\n' || it.before == ',' && it.line != v.items[i-1].line {
			band = append(band, nil)
		}
		last := len(band) - 1
		band[last] = append(band[last], it)
		next := i + 1
		if next == len(v.items) || v.items[next].line != it.line && (v.items[next].before == ',' || len(band[last]) > 1 && it.before == ',') {
			found := sideBySide(band)
			if found == nil {
				return nil
			}
			matrices, band = append(matrices, found...), nil
		}
	}
	return matrices
}

// sideBySide deals the rows of each line out to the matrices that are tall enough to reach it.
func sideBySide(band [][]node) [][]row {
	bottom := band[len(band)-1]
	matrices := make([][]row, len(bottom))
	for i, rows := range band {
		for j, last := range bottom {
			if len(last.items) < len(band)-i && len(bottom) > 1 {
				continue
			}
			if len(rows) == 0 {
				return nil
			}
			matrices[j], rows = append(matrices[j], rowOf(rows[0])), rows[1:]
		}
		if len(rows) > 0 {
			return nil
		}
	}
	return matrices
}
