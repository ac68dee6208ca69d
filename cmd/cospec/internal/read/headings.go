package read

import (
	"fmt"
	"slices"
	"strconv"
)

// withoutHeadings drops a title, a line with the size, a header and a column of labels.
func withoutHeadings(table []tableRow, rows []row) ([]row, *fault) {
	head, body := rows[0].cells, rows[1:]
	if len(body) == 0 {
		return rows, nil
	}
	n, width := len(body), len(body[0].cells)
	size := strconv.Itoa(n)
	named := table[0].isWords() || !isEntry(head[0]) && isEntry(body[0].cells[0])
	switch {
	case (slices.Equal(head, []string{size}) || slices.Equal(head, []string{size, size})) && len(splitDigits(body)[0].cells) == n:
		return body, nil
	case width == n+1 && (len(head) == n || len(head) == n+1 && named):
		if labelled, f := withoutLabels(head[len(head)-n:], body); labelled != nil || f != nil {
			return labelled, f
		}
	case width == n && len(head) == n && !named && isCount(head) && table[0].delimiter != ' ' && (n != 2 || isSymmetricPair(body)):
		return body, nil
	}
	if named && (width != len(head) || width != n+1) && (width != n+1 || len(head) != n) {
		return withoutHeadings(table[1:], body)
	}
	if first := firstColumn(rows); len(head) == len(rows)+1 && areLabels(first) && !isEntry(first[1]) {
		return dropFirstColumn(rows), nil
	}
	return rows, nil
}

func firstColumn(rows []row) []string {
	cells := make([]string, len(rows))
	for i, t := range rows {
		cells[i] = t.cells[0]
	}
	return cells
}

func isSymmetricPair(rows []row) bool {
	return len(rows[1].cells) == 2 && rows[0].cells[1] == rows[1].cells[0]
}

// isCount reports whether cells count up from 0 or from 1.
func isCount(cells []string) bool {
	first, _ := smallInteger(cells[0], wordDigits)
	for i, cell := range cells {
		if v, ok := smallInteger(cell, wordDigits); !ok || first < 0 || first > 1 || v != first+int64(i) {
			return false
		}
	}
	return true
}

// withoutLabels drops the first column if it labels the rows, and else returns nil.
func withoutLabels(header []string, body []row) ([]row, *fault) {
	labels := firstColumn(body)
	switch {
	case len(labels) == 1 && isEntry(labels[0]), !areLabels(labels):
		// A symmetric matrix whose first entry is lost also starts its rows as it does its columns.
		return nil, nil
	case !slices.Equal(labels, header) && slices.Equal(slices.Sorted(slices.Values(labels)), slices.Sorted(slices.Values(header))):
		return nil, faultAt(body[0].line, "the rows are labelled %.40s, in another order than the columns", fmt.Sprint(labels))
	}
	return dropFirstColumn(body), nil
}

// areLabels reports whether cells are a count or names.
func areLabels(cells []string) bool {
	return isCount(cells) || !slices.ContainsFunc(cells, func(cell string) bool { return cell != "a" && isEntry(cell) })
}

func dropFirstColumn(rows []row) []row {
	rest := make([]row, len(rows))
	for i, t := range rows {
		rest[i] = row{t.cells[1:], t.line}
	}
	return rest
}
