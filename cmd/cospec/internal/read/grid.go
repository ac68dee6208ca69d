package read

import (
	"math/big"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/graphs"
)

// row is the cells of one row of a matrix, as text.
type row struct {
	cells []string
	line  int
}

// matrix converts rows that must be square and symmetric.
func (r *Reader) matrix(start int, rows []row) (parsed, *fault) {
	if f := r.checkShape(start, rows); f != nil {
		return parsed{}, f
	}
	integers := graphs.Empty(len(rows))
	var others map[[2]int]algorithm.Number // the entries that are not words
	for i, row := range rows {
		for j, text := range row.cells {
			v, small := smallInteger(text, r.options.MaxDigits)
			if !small {
				x, err := r.options.parseEntry(text)
				if err != nil {
					return parsed{}, faultAt(row.line, "entry (%d, %d), %.40q, %v", i+1, j+1, text, err)
				}
				if v, small = x.Int64(); !small {
					if others == nil {
						others = map[[2]int]algorithm.Number{}
					}
					others[[2]int{i, j}] = x
				}
			}
			integers[i][j] = v
			if j < i && (v != integers[j][i] || others != nil && others[[2]int{i, j}].String() != others[[2]int{j, i}].String()) {
				return parsed{}, faultAt(row.line, "the matrix is not symmetric: entry (%d, %d) is %.40s, but entry (%d, %d) is %.40s",
					i+1, j+1, text, j+1, i+1, rows[j].cells[i])
			}
		}
	}
	if others == nil {
		return r.integerMatrix(start, integers)
	}
	numbers := make([][]algorithm.Number, len(rows))
	for i := range numbers {
		numbers[i] = make([]algorithm.Number, len(rows))
		for j, v := range integers[i] {
			if numbers[i][j] = others[[2]int{i, j}]; v != 0 {
				numbers[i][j] = algorithm.NewNumber(big.NewRat(v, 1))
			}
		}
	}
	m, err := algorithm.NewNumberMatrix(numbers)
	return parsed{matrix: m}, asFault(start, err)
}

func asFault(line int, err error) *fault {
	if err == nil {
		return nil
	}
	return &fault{line, err.Error()}
}

func (r *Reader) checkShape(start int, rows []row) *fault {
	if len(rows) == 0 || len(rows) == 1 && len(rows[0].cells) == 0 {
		return faultAt(start, "the matrix is empty")
	}
	width := len(rows[0].cells)
	if f := r.checkSize(start, width); f != nil {
		return f
	}
	for _, row := range rows {
		for _, text := range row.cells {
			if len(text) > 2 && isEllipsis(text) {
				return faultAt(row.line, "%.40q stands for entries that were left out; print or save the matrix in full", text)
			}
		}
	}
	for i, row := range rows {
		if len(row.cells) != width {
			return faultAt(row.line, "the rows differ in length: row %d has %d entries, but row 1 has %d", i+1, len(row.cells), width)
		}
	}
	if len(rows) != width {
		return faultAt(start, "the matrix is not square: it is %d by %d", len(rows), width)
	}
	return nil
}

// integerMatrix takes a symmetric matrix. One that is the adjacency matrix of a
// simple graph stands for that graph when another of its matrices is asked for;
// any other is taken to be that matrix already. It may overwrite the rows.
func (r *Reader) integerMatrix(start int, rows [][]int64) (parsed, *fault) {
	if kind := r.options.Matrix; kind != "" && kind != algorithm.Adjacency && graphs.IsSimple(rows) {
		return r.graph(start, rows)
	}
	m, err := algorithm.NewMatrix(rows)
	return parsed{matrix: m}, asFault(start, err)
}

// graph takes the adjacency matrix of a graph, and overwrites it.
func (r *Reader) graph(start int, adjacency [][]int64) (parsed, *fault) {
	if len(adjacency) == 0 {
		return parsed{}, faultAt(start, "the graph has no vertices")
	}
	simple := graphs.IsSimple(adjacency)
	if kind := r.options.Matrix; !simple && kind != "" && kind != algorithm.Adjacency {
		return parsed{}, faultAt(start, "the graph has loops or weights, but --matrix %s needs a simple graph", kind)
	}
	if err := graphs.Convert(adjacency, graphs.Kind(r.options.Matrix)); err != nil {
		return parsed{}, asFault(start, err)
	}
	m, err := algorithm.NewMatrix(adjacency)
	return parsed{m, simple}, asFault(start, err)
}
