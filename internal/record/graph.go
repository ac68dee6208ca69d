package record

import (
	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/graphs"
)

// Graph6 writes the graph whose matrix of the given kind is m.
func Graph6(m *algorithm.Matrix, kind algorithm.GraphMatrix) string {
	return string(graphs.AppendGraph6(nil, m.Size(), func(i, j int) bool { return joins(m, kind, i, j) }))
}

// Adjacency returns the adjacency matrix of the graph whose matrix of the given kind is m.
func Adjacency(m *algorithm.Matrix, kind algorithm.GraphMatrix) [][]int64 {
	a := graphs.Empty(m.Size())
	for i := range a {
		for j := range i {
			if joins(m, kind, i, j) {
				a[i][j], a[j][i] = 1, 1
			}
		}
	}
	return a
}

// IsGraph reports whether m is, exactly as it stands, that kind of matrix of a simple graph.
func IsGraph(m *algorithm.Matrix, kind algorithm.GraphMatrix) bool {
	want := Adjacency(m, kind)
	if graphs.Convert(want, graphs.Kind(kind)) != nil {
		return false
	}
	for i, row := range want {
		for j, x := range row {
			if entry, ok := m.At(i, j).Int64(); !ok || entry != x {
				return false
			}
		}
	}
	return true
}

func joins(m *algorithm.Matrix, kind algorithm.GraphMatrix, i, j int) bool {
	entry, _ := m.At(i, j).Int64()
	return entry == graphs.Kind(kind).Edge()
}
