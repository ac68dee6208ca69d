package read

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// This file finds the matrix in a table: below its header, and beside its labels.

// titleCells returns the cells of the title that stands directly above a table, or a spreadsheet's blank row above it.
func (r *Reader) titleCells(first tableRow) tableRow {
	title := r.above.last
	t := r.split(title)
	if title.number == 0 || announces(title.text) || r.above.firm || first.source.spaced && !t.hasCorner() && !namesColumns(t) {
		return tableRow{}
	}
	return t
}

// headerOf returns the names of the columns, if the rows have one more cell for a label.
func (r *Reader) headerOf(table []tableRow) []string {
	if len(table) > 1 && table[0].width+1 == table[1].width {
		return table[0].cells
	}
	if title := r.titleCells(table[0]); title.width > 0 && title.width+1 == table[0].width {
		return title.cells
	}
	return nil
}

// tableMatrix reads a table as one matrix.
func (r *Reader) tableMatrix(table []tableRow) (parsed, *fault) {
	first := table[0]
	if len(table) == 1 && first.delimiter == ';' { // "1, 2; 2, 1"
		if rows, f := r.splitAtSemicolons(first); f != nil {
			return parsed{}, f
		} else if len(rows) == len(rows[0].cells) {
			return r.matrix(first.line, rows)
		}
	}
	if r.isStrictTriangle(table) {
		return r.matrix(first.line, mirrored(rowsOfTable(table)))
	}
	sparse := strings.Contains(strings.ToLower(r.above.context), "sparse")
	for _, t := range table {
		if f := t.respell(sparse); f != nil {
			return parsed{}, f
		}
	}
	rows, names, f := r.withoutLabels(table)
	if f != nil {
		return parsed{}, f
	}
	p, f := r.matrix(first.line, rows)
	p.vertices = cloned(names)
	switch {
	case !r.isAuto():
	case f == nil && len(rows) == len(table) && looksLikeEdges(rows) && !r.above.firm && r.declaredSize() != 2:
		f = r.checkFragment(first.source)
		r.remark("read as a 2 by 2 matrix, though it could be two edges; --input-format matrix or edges decides")
	case f != nil:
		f.cause += edgeHint(rows)
	}
	return p, f
}

// cloned keeps names from holding on to the text around them.
func cloned(names []string) []string {
	if names == nil {
		return nil
	}
	return mapped(names, strings.Clone)
}

func (r *Reader) splitAtSemicolons(t tableRow) (rows []row, f *fault) {
	for _, part := range t.cells {
		inner := r.split(t.source.from(part))
		if f := r.checkRow(inner); f != nil {
			return nil, f
		}
		rows = append(rows, inner.row)
	}
	return rows, nil
}

// mirrored completes the entries above a zero diagonal.
func mirrored(triangle []row) []row {
	n := len(triangle) + 1
	rows := make([]row, n)
	for i := range rows {
		rows[i] = row{slices.Repeat([]string{"0"}, n), triangle[0].line}
		for j := range i {
			rows[i].cells[j], rows[j].cells[i] = triangle[j].cells[i-j-1], triangle[j].cells[i-j-1]
		}
	}
	return rows
}

// withoutLabels drops a header and a column of labels, and returns the names that they give.
func (r *Reader) withoutLabels(table []tableRow) (rows []row, names []string, f *fault) {
	rows = rowsOfTable(table)
	head, title := table[0], r.titleCells(table[0])
	n, width := len(rows), table[len(table)-1].width
	switch {
	case n > 1 && head.width+1 == width && table[1].width == width: // a header of numbers, with an empty corner
		if body, names, f := r.labelledRows(head.cells, rows[1:]); body != nil || f != nil {
			return body, names, f
		}
	case n == width+1 && head.width == width && isCount(head.cells, fromZeroOrOne) && head.delimiter != ' ' && (width != 2 || isSymmetric(rows[1:])):
		if r.isAuto() {
			r.remark("the first row was read as a header that numbers the columns; --input-format matrix confirms it, and edges reads pairs as edges")
		}
		return rows[1:], head.cells, nil
	case n == width && n > 1 && head.width == width && !isEntry(head.cells[0]) && !isSigns(head.cells[0]) && !isDot(head.cells[0]) &&
		(title.width+1 != width || title.cells[0] != head.cells[0]):
		// The corner has a name, and so have the rows.
		if body, names, f := r.labelledRows(head.cells[1:], rows[1:]); body != nil || f != nil {
			return body, names, f
		}
	case title.width+1 == width && title.width > 0 && head.width == width, title.width == width && n+1 == width && head.width == width:
		header := title.cells[len(title.cells)-min(width-1, len(title.cells)):]
		if body, names, f := r.labelledRows(header, rows); body != nil || f != nil {
			if title.width == width && isCount(header, fromZeroOrOne) && r.isAuto() {
				r.remark("the first row and column were read as labels; --input-format matrix confirms it")
			}
			return body, names, f
		}
		if title.width == width && !title.isWords() { // it is a row with a bad first entry
			return append([]row{title.row}, rows...), nil, nil
		}
	case title.width == width && n == width && title.delimiter != ' ':
		return rows, title.cells, nil
	}
	if labels := firstColumn(rows); width == n+1 && n > 1 && areNames(labels) {
		return dropFirstColumn(rows), labels, nil
	}
	return rows, nil, nil
}

// labelledRows drops the first column if it labels the rows, and else returns nil.
func (r *Reader) labelledRows(header []string, body []row) (rows []row, names []string, f *fault) {
	labels := firstColumn(body)
	if len(labels) > len(header) && (areNames(labels) || isCount(labels, fromZeroOrOne)) {
		if header, body, f = r.joinPanels(header, body); f != nil {
			return nil, nil, f
		}
	}
	sorted := slices.Sorted(slices.Values(labels))
	switch _, _, isCounts := (row{cells: header}).isPair(); {
	case len(labels) > len(header) && areNames(labels) && slices.Equal(labels[:len(header)], header):
		return nil, nil, faultAt(body[len(header)].line, "the matrix is not square: the row %s has no column", quoted(labels[len(header)]))
	case len(labels) != len(header), len(labels) == 1 && isEntry(labels[0]):
		return nil, nil, nil
	case !slices.Equal(labels, header) && slices.Equal(sorted, slices.Sorted(slices.Values(header))):
		return nil, nil, faultAt(body[0].line, "the rows are labelled %.40s, in another order than the columns", fmt.Sprint(labels))
	case isCounts && !areNames(labels) && !isCount(header, anyStart): // "n m" above two weighted edges
		return nil, nil, nil
	case areNames(labels), isCount(labels, fromZeroOrOne):
	// A symmetric matrix whose first entry is lost also starts its rows as it does
	// its columns. Labels differ from each other, and stand beside a graph or count.
	case !slices.Equal(labels, header) || len(labels) < 3 || len(slices.Compact(sorted)) < len(labels) ||
		!isCount(sortedNumbers(labels), fromZeroOrOne) && !isZeroOne(dropFirstColumn(body)):
		return nil, nil, nil
	case r.isAuto():
		r.remark("the first row and column were read as labels; --input-format matrix confirms it")
	}
	if strings.HasPrefix(labels[0], "[") { // R's [1,] names nothing
		labels = nil
	}
	return dropFirstColumn(body), labels, nil
}

func firstColumn(rows []row) []string { return mapped(rows, func(t row) string { return t.cells[0] }) }

func dropFirstColumn(rows []row) []row {
	return mapped(rows, func(t row) row { return row{t.cells[1:], t.line} })
}

// The largest number that a count may start from.
const (
	fromZeroOrOne = 1
	anyStart      = 1 << 62
)

// isCount reports whether cells count up from a number between 0 and latest.
func isCount(cells []string, latest int64) bool {
	first, _ := smallInteger(cells[0], wordDigits)
	for i, cell := range cells {
		if v, ok := smallInteger(cell, wordDigits); !ok || first < 0 || first > latest || v != first+int64(i) {
			return false
		}
	}
	return true
}

func sortedNumbers(cells []string) []string {
	return slices.SortedFunc(slices.Values(cells), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
}

func areNames(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "a" && (isEntry(cell) || isSigns(cell)) }) &&
		(len(cells) == 1 || cells[0] != cells[1])
}

func isZeroOne(rows []row) bool {
	isBit := func(cell string) bool {
		v, ok := smallInteger(cell, wordDigits)
		return ok && (v == 0 || v == 1)
	}
	return all(rows, func(t row) bool { return all(t.cells, isBit) })
}
