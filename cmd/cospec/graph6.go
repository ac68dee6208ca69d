package main

import (
	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/graphs"
)

// appendGraph6 writes the graph whose matrix of the given kind is m.
func appendGraph6(dst []byte, m *algorithm.Matrix, kind algorithm.GraphMatrix) []byte {
	return graphs.AppendGraph6(dst, m.Size(), func(i, j int) bool {
		entry, _ := m.At(i, j).Int64()
		return entry == graphs.Kind(kind).Edge()
	})
}
