package read

import (
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// This file finds where a table starts and ends. labels.go and edges.go say what it holds.

var (
	dimensionsLine = pattern.Lazy(`^([1-9]\d{0,8}) ?[x×] ?(\d+)$`)
	// wholeValue matches brackets that no damaged edge would have.
	wholeValue = pattern.Lazy(`[\[({]\s*[\[{]|\[[-\d ,]+;|\w\(.*\[`)
	dateLine   = pattern.Lazy(`^(?:\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})(?:[ T]\d\d?:[\d:.Z]+)?[,;]*$`)
)

// cellBytes is what a cell costs beside its text.
const cellBytes = 16

// window is how many rows are gathered at a time: all that a matrix can have,
// and enough to tell a longer table's kind.
func (r *Reader) window() int { return max(r.options.MaxSize+2, 64) }

// peekRow returns the next row of the block, and leaves it to be read again.
func (r *Reader) peekRow() tableRow { return r.split(r.lines.peekInBlock()) }

// readTable reads rows of delimited cells, or the title or the number that stands above them.
func (r *Reader) readTable(first line) {
	head := r.split(first)
	switch {
	case head.isRule() && !first.cut:
		return
	case !first.cut && r.takeSize(head):
		return
	case head.isRule() || r.isTitle(head):
		r.takeTitle(first)
		return
	}
	if head.canUnpack() && r.peekRow().canUnpack() {
		head = head.unpacked(r.options)
	}
	r.above.touches = !first.spaced
	table, more, f := r.gather(head)
	if f == nil && !more {
		f = r.checkBelowTable()
	}
	switch {
	case f != nil:
		r.lines.skipBlock()
		r.refuse(f)
	case len(table) == 1 && head.width == 1 && r.lines.peekInBlock().text != "" && !r.inStream(first) && !r.above.firm:
		// An entry directly above another input is a factor.
		r.above.present, r.above.fault = true, factorFault(first)
	case len(table) == 1 && head.width == 1 && r.isStrayEntry(head):
		r.refuse(aloneFault(first.number, head.cells[0]))
	default:
		r.interpretTable(table, more)
	}
}

// checkBelowTable refuses a table that the next line goes on with, or shows to be inside unknown markup.
func (r *Reader) checkBelowTable() *fault {
	if next := r.lines.glimpse(); strings.HasPrefix(next, `\end`) {
		return faultAt(r.lines.number, "%.40q ends no matrix environment that is known; use pmatrix, bmatrix or array", next)
	}
	return r.operatorBelow()
}

// isStrayEntry reports whether one entry is more likely part of something else than a matrix of size 1.
func (r *Reader) isStrayEntry(t tableRow) bool {
	word := t.cells[0]
	return r.isAuto() && !r.above.firm && r.declaredSize() != 1 && isEntry(word) &&
		(r.before.refused || r.before.larger && (isDigits(word) || !t.source.spaced && !r.above.spaced) || isDigits(word) && len(word) > 2 && word[0] == '0')
}

// takeSize sets aside a line that gives a size or a running number.
func (r *Reader) takeSize(head tableRow) bool {
	if sizes := dimensionsLine().FindStringSubmatch(opening(head.source.text)); sizes != nil && sizes[1] == sizes[2] {
		n, _ := vertexNumber(sizes[1])
		r.above.declare(head.source, n)
		return true
	}
	if n, _, ok := countsOf(head.row); ok && n > 2 && !r.inStream(head.source) {
		if next := r.lines.peekInBlock().text; strings.Contains(opening(next), ",") && startsBrackets(next) {
			r.above.declare(head.source, n)
			return true
		}
	}
	if n, m, ok := head.isPair(); ok {
		next := r.lines.peek()
		if strings.HasPrefix(next.text, "o") && isFooter(next.text) { // the exponents of Macaulay2's type
			return true
		}
		if n != m || r.expectsEdges() || !r.startsSquare(next, n) {
			return false
		}
		r.above.declare(head.source, n)
		return true
	}
	word := head.cells[0]
	if head.width != 1 || !isVertexNumber(word) {
		return false
	}
	l := head.source
	l.text = word
	next := r.peekRow()
	switch {
	case len(word) > 1 && next.canUnpack() && (len(next.cells[0]) == len(word) || strings.Trim(word, "01") == "" && len(word) == r.declaredSize()-1):
		return false // a row of digits
	case len(word) > 4 && next.width > 0:
		return false
	case r.above.firm && r.above.order <= 2 && (next.width == 0 || r.above.order == 1 && word == "0"):
		return false // the one entry below a heading
	case next.width == 0 && len(r.above.numbers) == 0 && r.wantsMatrix():
		if n, _ := vertexNumber(word); n < 2 || !r.startsSquare(r.lines.peek(), n) {
			return false
		}
	}
	r.takeNumber(l)
	return true
}

// declaredSize returns the size that the heading gives, if it is one.
func (r *Reader) declaredSize() int {
	if last := len(r.above.numbers) - 1; last >= 0 {
		n, _ := vertexNumber(r.above.numbers[last].text)
		return n
	}
	return r.above.order
}

// startsSquare reports whether the next line starts a matrix of size n.
func (r *Reader) startsSquare(next line, n int) bool {
	t := r.split(next)
	switch {
	case !t.startsWithEntry():
		return false
	case n == 2 && t.width == 2: // "2 2" may itself be a row
		rows := r.peekRows(3)
		return len(rows) >= 2 && isSymmetric(rowsOfTable(rows[:2])) && (len(rows) == 2 || !rows[2].startsWithEntry() || slices.Equal(rows[2].cells, []string{"2", "2"}))
	case t.canUnpack() && n > 1:
		return len(t.cells[0]) == n
	}
	// Edges may have data, and listg puts several on a line.
	return t.width == n && !strings.HasPrefix(t.cells[len(t.cells)-1], "{") && (n%2 == 1 || len(r.peekRows(3)) > 2 || n == 2 || !isPairs(t))
}

// peekRows returns the first rows of the next block, and leaves them to be read again.
func (r *Reader) peekRows(most int) (rows []tableRow) {
	for l, ok := r.lines.nextContent(); ok; l, ok = r.lines.nextInBlock() {
		if rows = append(rows, r.split(l)); len(rows) == most || r.hold(l.number, len(rows[len(rows)-1].cells)*cellBytes) != nil {
			break
		}
	}
	r.unread(rows)
	return rows
}

func (r *Reader) unread(rows []tableRow) {
	r.lines.push(mapped(rows, func(t tableRow) line { return t.source })...)
}

// isTitle reports whether the first line of a table is no row of it. It may still be its header.
func (r *Reader) isTitle(head tableRow) bool {
	text := head.source.text
	switch {
	case !isDigit(text[len(text)-1]) && !isSigns(text) && isFactor(text), text == "-", text == "+", head.width <= 2 && dateLine().MatchString(text):
		return true
	case head.width == 1 && head.startsWithEntry():
		return isFactor(text) && r.lines.peek().text != "" && !r.inStream(head.source)
	case r.above.namesEdges && r.expectsEdges() && head.width >= 2 && !head.source.spaced:
		return false
	case head.width == 2 && isEntry(head.cells[1]) && slices.Equal(r.titleCells(head).cells, head.cells[:1]) && r.lines.peekInBlock().text == "":
		return false // the one row below its header
	case r.wantsEdges() && (head.width == 2 || head.width == 3):
		return announces(text) || !head.startsWithEntry() && declaredOrder(text) > 0 || namesColumns(head) ||
			head.isWords() && r.lines.peekInBlock().text == "" && r.split(r.lines.peek()).startsWithEntry() ||
			head.width == 3 && !isEntry(head.cells[2]) && !strings.HasPrefix(head.cells[2], "{") && !head.startsWithEntry()
	case head.startsWithEntry():
		return head.isWords()
	case r.inStream(head.source) || !head.isLabelled():
		return true
	}
	next := r.peekRow()
	return next.width != head.width || !next.isLabelled()
}

// gather returns the rows of a table. If it has more than a window of them, the rest is left unread.
func (r *Reader) gather(head tableRow) (table []tableRow, more bool, f *fault) {
	squareEnd := head.width // where a stack of matrices may be cut
	for t := head; ; {
		if f := r.checkRow(t); f != nil {
			return nil, false, f
		}
		table = append(table, t)
		var ok bool
		if t, ok = r.nextRow(table); !ok {
			return table, false, nil
		}
		if len(table) >= r.window() && len(table) >= squareEnd {
			r.lines.push(t.source)
			return table, true, nil
		}
		if len(table) >= squareEnd {
			squareEnd = len(table) + t.width
		}
	}
}

// checkRow refuses a row at once if it passes a limit.
func (r *Reader) checkRow(t tableRow) *fault {
	switch {
	case t.source.cut:
		return r.tooLong(t.source)
	case t.width > max(r.options.MaxSize+1, edgeColumns) && !r.isRowOfEdges(t): // a label may come with each row
		return r.checkSize(t.line, t.width)
	}
	for _, cell := range t.cells {
		if f := r.checkDigits(t.line, cell); f != nil {
			return f
		}
	}
	return r.hold(t.line, len(t.cells)*cellBytes)
}

// isRowOfEdges reports whether a long row is pairs, spaced as listg spaces them.
func (r *Reader) isRowOfEdges(t tableRow) bool {
	return isPairs(t) && t.width <= r.options.MaxSize*(r.options.MaxSize+1) && strings.Count(t.source.text, "  ") == t.width/2-1
}

// nextRow returns the next row of a table, or false at its end.
func (r *Reader) nextRow(table []tableRow) (tableRow, bool) {
	last := table[len(table)-1]
	for {
		next, ok := r.lines.nextInBlock()
		if !ok {
			if !r.bridgesGap(table) {
				return tableRow{}, false
			}
			next, _ = r.lines.nextContent()
		}
		t := r.split(next)
		switch {
		case next.cut:
			return t, true
		case len(t.cells) == 0 && len(table) >= last.width && last.delimiter != ' ' && strings.Count(next.text, string(last.delimiter)) >= last.width-1:
			return t, false // a spreadsheet's blank row
		case t.isRule():
			continue
		case last.packed && t.canUnpack() && (len(t.cells[0]) == last.width || !r.endsTable(table, t)):
			return t.unpacked(r.options), true
		case ok && (t.width != last.width || !isEntry(t.cells[0]) || t.cells[0] == "a" || r.above.firm) && r.endsTable(table, t):
			r.lines.push(next)
			return t, false
		}
		return t, true
	}
}

// endsTable reports whether a line with no blank above it starts something else.
// Words end a table that has all its rows; inside one they are a bad row.
func (r *Reader) endsTable(table []tableRow, t tableRow) bool {
	last := table[len(table)-1]
	square := len(table) == last.width || len(table) == last.width+1 || len(table) == last.width-1 && (r.above.last.number > 0 || last.isLabelled())
	switch n, m, isPair := t.isPair(); {
	case isPair && n == m && r.above.firm && len(table) == last.width && (n != 2 || r.above.order == 2):
		return true // the next line of sizes
	case t.width == 1 && isVertexNumber(t.cells[0]) && len(r.above.numbers) > 0:
		return len(table) == last.width && isSymmetric(rowsOfTable(table)) || r.isStrictTriangle(table)
	case t.startsWithEntry() && !t.isWords():
		// R repeats its header below the first columns of a wide matrix.
		return t.width < last.width && len(table) > last.width && len(r.headerOf(table)) > edgeCells && isCount(t.cells, anyStart)
	case listgHeading().MatchString(t.source.text) || r.formOf(t.source) != nil:
		return true
	case r.expectsEdges() || looksLikeEdges(rowsOfTable(table[min(1, len(table)-1):])) && (len(table) > 1 || r.declaredSize() > 2):
		return r.endsEdges(table, t)
	case r.startsOtherInput(t.source):
		return true
	}
	complete := square || len(table) > last.width || r.isStrictTriangle(table)
	return complete && (t.isWords() || t.width != last.width && (!t.isLabelled() || !last.isLabelled()))
}

// endsEdges is endsTable for a list of edges, which cannot show that it is whole. So
// only the end of its block ends it, or a title like its own.
func (r *Reader) endsEdges(table []tableRow, t tableRow) bool {
	text, title := t.source.text, r.above.last.text
	if wholeValue().MatchString(opening(text)) && startsBrackets(text) || startsLaTeX(text) {
		return true
	}
	if looksLikeRow(text) || r.wantsEdges() && !r.isTitle(t) || r.above.namesEdges && !namesColumns(t) {
		return false
	}
	isMatrix := len(table) == 2 && isSymmetric(rowsOfTable(table)) && !r.wantsEdges()
	if isMatrix && (title != "" || r.declaredSize() == 2 || len(text) > 1 && r.startsOtherInput(t.source) && !isWord(text)) {
		return true
	}
	if areAlike(title, text) {
		return true
	}
	next := r.peekRow()
	return t.isWords() && !r.wantsEdges() && (next.width == 0 || isMatrix && (next.width > edgeCells || r.startsOtherInput(next.source)))
}

// bridgesGap reports whether a table goes on after a blank line. It does if rows
// are missing, and the next block has no more than those.
func (r *Reader) bridgesGap(table []tableRow) bool {
	last := table[len(table)-1]
	if _, m, isPair := last.isPair(); isPair && !r.wantsMatrix() {
		if len(table) == 1 && m > 2 { // "n m", and then the edges
			rows := r.peekRows(min(m+1, r.window()))
			if len(rows) == min(m, r.window()) && looksLikeEdges(rowsOfTable(rows)) {
				return true
			}
		}
		if m == 0 && r.continuesCounts(table) {
			return true
		}
	}
	width, missing := last.width, last.width-len(table)
	if len(table) == 1 && last.hasCorner() && isCount(last.cells, fromZeroOrOne) { // a header above row labels
		width, missing = width+1, width
	}
	if missing <= 0 || last.isWords() || r.expectsEdges() {
		return false
	}
	rows := r.peekRows(missing + 1)
	return len(rows) > 0 && len(rows) <= missing && all(rows, func(t tableRow) bool {
		return t.width == width && !t.isWords() && !r.startsOtherInput(t.source)
	})
}

// isStrictTriangle reports whether the rows are what listg -t writes: the entries
// above the diagonal, below a heading with the size.
func (r *Reader) isStrictTriangle(table []tableRow) bool {
	if n := len(table) + 1; r.declaredSize() != n || table[0].width != n-1 || !r.above.firm && (len(r.above.numbers) == 0 || n < 3) {
		return false
	}
	rows := rowsOfTable(table)
	return isTriangle(rows, -1) && all(rows, func(t row) bool { return strings.Trim(strings.Join(t.cells, ""), "01") == "" })
}

// interpretTable decides between matrices and lists of edges.
func (r *Reader) interpretTable(table []tableRow, more bool) {
	before := r.before.shape
	r.before.shape = anyShape
	if !r.wantsMatrix() && r.tryEdges(table, more, before == counted) {
		return
	}
	rows, least := rowsOfTable(table), 3 // pairs may be edges with loops
	if table[0].packed {
		least = 2
	}
	if stack := squares(rows, least); stack != nil {
		if r.declaredSize() != len(stack[0]) && r.before.count == 0 {
			r.remark("the rows were read as several matrices, with no blank lines between them")
		}
		r.emitStack(stack)
		return
	}
	p, f := r.tableMatrix(table)
	if more {
		r.lines.skipBlock()
		if f == nil || table[0].width > edgeCells {
			f = r.tooMany(table[0].line, "rows")
		}
	}
	r.emit(p, f)
}
