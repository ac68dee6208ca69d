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
	if named && (width != len(head) || width != n+1) {
		return withoutHeadings(table[1:], body)
	}
	if len(head) == len(rows)+1 && !slices.ContainsFunc(rows, func(t row) bool { return len(t.cells) == 0 || isEntry(t.cells[0]) && t.cells[0] != "a" }) &&
		slices.ContainsFunc(rows, func(t row) bool { return t.cells[0] != "a" }) {
		return dropFirstColumn(rows), nil
	}
	return rows, nil
}

func isSymmetricPair(rows []row) bool {
	return len(rows[1].cells) == 2 && rows[0].cells[1] == rows[1].cells[0]
}

// isCount reports whether cells count up from 0 or from 1.
func isCount(cells []string) bool {
	first, err := strconv.Atoi(cells[0])
	for i, cell := range cells {
		if err != nil || first < 0 || first > 1 || cell != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// withoutLabels drops the first column if it labels the rows as the header does
// the columns, and returns nil if it does not.
func withoutLabels(header []string, body []row) ([]row, *fault) {
	labels := make([]string, len(body))
	for i, t := range body {
		labels[i] = t.cells[0]
	}
	switch {
	case slices.Equal(labels, header):
	case slices.Equal(slices.Sorted(slices.Values(labels)), slices.Sorted(slices.Values(header))):
		return nil, faultAt(body[0].line, "the rows are labelled %.40s, in another order than the columns", fmt.Sprint(labels))
	case !isCount(labels) && slices.ContainsFunc(labels, func(label string) bool { return label != "a" && isEntry(label) }):
		return nil, nil
	}
	return dropFirstColumn(body), nil
}

func dropFirstColumn(rows []row) []row {
	rest := make([]row, len(rows))
	for i, t := range rows {
		rest[i] = row{t.cells[1:], t.line}
	}
	return rest
}
