package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// This file joins the panels in which programs print a matrix that is wider than the screen.

// joinPanels appends the columns that R and pandas print below, each time with the same labels.
func (r *Reader) joinPanels(header []string, body []row) ([]string, []row, *fault) {
	header, body = slices.Clone(header), slices.Clone(body)
	for len(header) < len(body) {
		panel := r.peekRows(len(body) + 1)
		if len(panel) <= len(body) || panel[0].width == 0 {
			break
		}
		for i, t := range panel[1:] {
			if t.width != panel[0].width+1 || t.cells[0] != body[i].cells[0] {
				return header, body, nil
			}
		}
		header = append(header, panel[0].cells...)
		for i, t := range panel {
			r.lines.nextContent()
			if f := r.checkRow(t); f != nil {
				return nil, nil, f
			}
			if i > 0 {
				body[i-1].cells = append(slices.Clip(body[i-1].cells), t.cells[1:]...)
			}
		}
	}
	return header, body, nil
}

// columnsStart matches what MATLAB and Octave print above each panel of a wide matrix.
var columnsStart = pattern.Lazy(`^Columns? (\d+)(?: (?:through|and|to) (\d+))?:?$`)

// readColumns reads the panels of such a matrix.
func (r *Reader) readColumns(first line) {
	var rows []row
	var f *fault
	for l, width := first, 0; ; {
		m := columnsStart().FindStringSubmatch(strings.TrimSpace(l.start()))
		from, _ := vertexNumber(m[1])
		to, _ := vertexNumber(cmp.Or(m[2], m[1]))
		if from != width+1 {
			f = cmp.Or(f, faultAt(l.number, "these columns start at %d, but the next column is %d", from, width+1))
		}
		width = to
		rows, f = r.appendPanel(rows, width, cmp.Or(f, r.checkSize(l.number, width)))
		if l = r.lines.peek(); !columnsStart().MatchString(strings.TrimSpace(l.start())) || strings.HasPrefix(l.text, "Columns 1 ") {
			break
		}
		r.lines.nextContent()
	}
	var p parsed
	if f == nil {
		p, f = r.matrix(first.number, rows)
	}
	r.emit(p, f)
}

// appendPanel reads the rows below a heading, which bring the matrix to the given
// width. After a fault it only passes over them.
func (r *Reader) appendPanel(rows []row, width int, f *fault) ([]row, *fault) {
	height, isFirst := 0, rows == nil
	for l, ok := r.lines.nextContent(); ok; l, ok = r.lines.nextInBlock() {
		t := r.split(l)
		if columnsStart().MatchString(strings.TrimSpace(l.start())) || announces(l.text) {
			r.lines.push(l)
			break
		}
		if f = cmp.Or(f, r.checkRow(t), r.checkSize(l.number, height+1)); f != nil {
			continue
		}
		if isFirst {
			rows = append(rows, row{line: l.number})
		}
		if height == len(rows) || len(rows[height].cells)+t.width != width {
			f = faultAt(l.number, "the row %.40q does not fit the columns that its heading names", l.text)
			continue
		}
		rows[height].cells = append(rows[height].cells, t.cells...)
		height++
	}
	return rows, f
}
