package classes

import (
	"math/bits"

	"github.com/cospec/cospec/internal/graphs"
)

// graphSigns returns the indices to negate so that m is the filter's matrix of a
// simple graph, if that can be done.
func (m integers) graphSigns(f Filter) (negated []int, ok bool) {
	switch {
	case !m.hasGraphMagnitudes(f.GraphMatrix):
		return nil, false
	case f.GraphMatrix == graphs.Seidel:
		return nil, true
	case f.GraphMatrix == graphs.Laplacian:
		return m.balance(-1, f.Generalized)
	}
	return m.balance(1, f.Generalized)
}

// hasGraphMagnitudes reports whether m is that kind of matrix of a simple graph
// but for the signs off the diagonal.
func (m integers) hasGraphMagnitudes(kind graphs.Kind) bool {
	switch kind {
	case graphs.Laplacian, graphs.Signless:
		return m.offDiagonalWithin(0, 1) && m.diagonalIs(m.isDegree)
	case graphs.Seidel:
		return m.diagonalIs(isZero) && m.offDiagonalWithin(1, 1)
	case graphs.Distance:
		return m.diagonalIs(isZero) && m.offDiagonalWithin(1, int64(m.N)) && m.isDistance()
	}
	return m.diagonalIs(isZero) && m.offDiagonalWithin(0, 1)
}

func (m integers) isDegree(i int, d int64) bool {
	for j := range m.N {
		if j != i {
			d -= m.magnitude(i, j)
		}
	}
	return d == 0
}

// isDistance compares m with breadth-first searches in the graph of its entries ±1.
func (m integers) isDistance() bool {
	words := (m.N + 63) / 64
	neighbours := make([]uint64, m.N*words)
	for i := range m.N {
		for j := range m.N {
			if m.magnitude(i, j) == 1 {
				neighbours[i*words+j/64] |= 1 << (j % 64)
			}
		}
	}
	reached, queue := make([]uint64, words), make([]int, 0, m.N)
	for source := range m.N {
		clear(reached)
		reached[source/64], queue = 1<<(source%64), append(queue[:0], source)
		for next := 0; next < len(queue); next++ {
			i := queue[next]
			for w, row := range neighbours[i*words : (i+1)*words] {
				for fresh := row &^ reached[w]; fresh != 0; fresh &= fresh - 1 {
					j := 64*w + bits.TrailingZeros64(fresh)
					if m.magnitude(source, j) != m.magnitude(source, i)+1 {
						return false
					}
					queue = append(queue, j)
				}
				reached[w] |= row
			}
		}
		if len(queue) < m.N {
			return false
		}
	}
	return true
}
