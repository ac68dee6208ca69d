package sample

import (
	"strconv"

	"github.com/cospec/cospec/internal/graphs"
)

// AppendLine appends a matrix as one line of JSON.
func AppendLine(dst []byte, rows [][]int64) []byte {
	return append(appendEntries(append(dst, "[["...), rows, ',', "],["), "]]\n"...)
}

// AppendTable appends a matrix row by row, and a blank line.
func AppendTable(dst []byte, rows [][]int64) []byte {
	return append(appendEntries(dst, rows, ' ', "\n"), "\n\n"...)
}

func appendEntries(dst []byte, rows [][]int64, betweenEntries byte, betweenRows string) []byte {
	for i, row := range rows {
		if i > 0 {
			dst = append(dst, betweenRows...)
		}
		for j, entry := range row {
			if j > 0 {
				dst = append(dst, betweenEntries)
			}
			dst = strconv.AppendInt(dst, entry, 10)
		}
	}
	return dst
}

// AppendGraph6 appends the simple graph with the given adjacency matrix as a line of graph6.
func AppendGraph6(dst []byte, rows [][]int64) []byte {
	return append(graphs.AppendGraph6(dst, len(rows), func(i, j int) bool { return rows[i][j] != 0 }), '\n')
}
