package read

import "strings"

// readTable reads rows of delimited cells, up to a blank line or another input.
func (r *Reader) readTable(first line) {
	head := splitRow(first)
	switch {
	case len(head.cells) == 0 || rule().MatchString(first.text):
		return
	case r.oneLine && head.isWords():
		r.takeTitle(first)
		return
	}
	rows, f := r.gatherRows(head)
	if f != nil {
		r.lines.skipBlock()
		r.refuse(f)
		return
	}
	if len(rows) == 1 && head.isTitle() && !r.wantsEdges() {
		r.takeTitle(first)
		return
	}
	r.oneLine = false
	p, f := r.interpretTable(rows)
	r.emit(first.number, p, f)
}

func (r *Reader) gatherRows(head tableRow) ([]tableRow, *fault) {
	rows, cells := []tableRow{head}, len(head.cells)
	for {
		next, ok := r.lines.nextInBlock()
		last := rows[len(rows)-1]
		if !ok {
			if next, ok = r.resumeAfterBlank(rows); !ok {
				return rows, nil
			}
		}
		t := splitRow(next)
		if len(t.cells) == 0 && len(rows) >= len(last.cells) {
			return rows, nil // a spreadsheet's blank row
		}
		if len(t.cells) == 0 || rule().MatchString(next.text) {
			continue
		}
		if !isEntry(t.cells[0]) || t.cells[0] == "a" {
			// Words end a title, or a table that has all its rows; inside one they are a bad row.
			afterWords := len(rows) == 1 && head.isTitle()
			if startsOtherInput(next.text) || t.isWords() && !r.wantsEdges() && (afterWords || len(rows) >= len(last.cells)) {
				r.lines.push(next)
				return rows, nil
			}
		}
		if len(t.cells) > max(r.options.MaxSize+1, edgeCells) { // a label may come with each row
			return nil, r.checkSize(t.line, len(t.cells))
		}
		// A list of edges has the most cells: three for each ordered pair of vertices.
		if cells += len(t.cells); cells/4/(r.options.MaxSize+1) > r.options.MaxSize {
			return nil, faultAt(head.line, "the table has more cells than any input of size %d; raise the limit with --max-size", r.options.MaxSize)
		}
		rows = append(rows, t)
	}
}

// resumeAfterBlank returns the line after a gap inside a matrix. There is such a
// gap only if rows are missing and the next block has no more than those.
func (r *Reader) resumeAfterBlank(rows []tableRow) (line, bool) {
	last := rows[len(rows)-1]
	width, missing := len(last.cells), len(last.cells)-len(rows)
	if len(rows) == 1 && width == 2 && last.cells[0] == last.cells[1] { // the size, on a line of its own
		width, _ = vertexNumber(last.cells[0])
		missing = width
	}
	if len(rows) == 1 && strings.HasPrefix(last.text, string(last.delimiter)) && isCount(last.cells) { // a header above row labels
		width, missing = width+1, width
	}
	if missing <= 0 || last.isWords() || r.wantsEdges() {
		return line{}, false
	}
	next, _, ok := r.lines.nextContent()
	var block []line
	for ; ok; next, ok = r.lines.nextInBlock() {
		block = append(block, next)
		if t := splitRow(next); len(block) > missing || len(t.cells) != width || t.isWords() || startsOtherInput(next.text) {
			r.lines.push(block...)
			return line{}, false
		}
	}
	if len(block) == 0 {
		return line{}, false
	}
	r.lines.push(append(block[1:], line{})...)
	return block[0], true
}

func startsOtherInput(text string) bool {
	text = strings.TrimSpace(text)
	return startsBrackets(text) && !isEntry(text) || isMarketBanner(text) ||
		listgHeading().MatchString(text) || latexStart().MatchString(text) || dotStart().MatchString(text) ||
		strings.HasPrefix(text, ">>") || isGraph6(text)
}

// interpretTable decides between a matrix, with whatever surrounds it, and a list of edges.
func (r *Reader) interpretTable(table []tableRow) (parsed, *fault) {
	start := table[0].line
	if r.wantsEdges() {
		return r.edgeTable(table)
	}
	if len(table) == 1 && table[0].delimiter == ';' { // "1, 2; 2, 1"
		if rows := splitAtSemicolons(table[0]); len(rows) == len(rows[0].cells) {
			return r.matrix(start, rows)
		}
	}
	rows := make([]row, len(table))
	for i, t := range table {
		rows[i] = t.row
		if f := t.useDecimalPoints(); f != nil {
			return parsed{}, f
		}
	}
	rows, f := withoutHeadings(table, rows)
	if f != nil {
		return parsed{}, f
	}
	auto := r.options.Format == formatAuto
	if auto && looksLikeEdges(rows) && (len(rows) != 2 || len(rows[0].cells) != 2) {
		return r.edgeTable(table[len(table)-len(rows):])
	}
	p, f := r.matrix(start, splitDigits(rows))
	switch bare := len(rows) == len(table); {
	case !auto:
	case bare && looksLikeEdges(rows) && f == nil:
		r.note = "read as a 2 by 2 matrix, though it could be two edges; --input-format matrix or edges decides"
	case f == nil && len(table) == len(rows)+1 && len(table[0].cells) == len(table[1].cells) && isCount(table[0].cells):
		r.note = "the first row was read as a header that numbers the columns; --input-format matrix confirms it, and edges reads pairs as edges"
	case f == nil && len(table) == len(rows)+1 && !isEntry(table[0].cells[0]) && len(table[0].cells) == len(table) && isCount(table[0].cells[1:]):
		r.note = "the first row and column were read as labels; --input-format matrix confirms it"
	case f != nil && (looksLikeEdges(rows) || len(rows) > edgeCells && len(rows[0].cells) == edgeCells && len(rows[1].cells) == edgeCells):
		f.cause += "; if it is a list of edges, say so with --input-format edges"
	}
	return p, f
}

func splitAtSemicolons(t tableRow) (rows []row) {
	for _, part := range t.cells {
		rows = append(rows, splitRow(line{part, t.line}).row)
	}
	return rows
}

// splitDigits reads n rows of n digits each, as nauty's listg -a writes them.
func splitDigits(rows []row) []row {
	split := make([]row, len(rows))
	for i, t := range rows {
		if len(rows) == 1 || len(t.cells) != 1 || strings.Trim(t.cells[0], "0123456789") != "" || len(t.cells[0]) == 1 {
			return rows
		}
		split[i] = row{strings.Split(t.cells[0], ""), t.line}
	}
	return split
}
