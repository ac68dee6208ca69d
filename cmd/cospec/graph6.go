package main

import "github.com/cospec/cospec/algorithm"

// appendGraph6 writes the graph whose matrix of the given kind is m.
func appendGraph6(dst []byte, m *algorithm.Matrix, kind algorithm.GraphMatrix) []byte {
	const bias = 63
	edge := int64(1)
	if kind == algorithm.Laplacian || kind == algorithm.Seidel {
		edge = -1
	}
	// The four-byte size reaches 258047 vertices, more than any matrix in memory.
	n := m.Size()
	if n > 62 {
		dst = append(dst, '~', bias+byte(n>>12&63), bias+byte(n>>6&63))
	}
	dst = append(dst, bias+byte(n&63))
	bit := 0
	for j := range n {
		for i := range j {
			if bit%6 == 0 {
				dst = append(dst, bias)
			}
			if entry, _ := m.At(i, j).Int64(); entry == edge {
				dst[len(dst)-1] += 32 >> (bit % 6)
			}
			bit++
		}
	}
	return dst
}
