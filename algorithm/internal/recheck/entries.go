package recheck

import (
	"fmt"
	"math"
	"math/big"
)

// checkEntries checks that an integral Y lies in the class after some choice of
// signs. Among the classes that signs do not affect, it must be the narrowest.
func checkEntries(y matrix, class string) error {
	var m integers
	if y.isRational() {
		m = clamped(y)
	}
	signed := m != nil && m.all(func(_, _ int, v int64) bool { return -1 <= v && v <= 1 })
	var holds bool
	switch class {
	case "":
		holds = true
	case "ring":
		holds = m == nil
	case "integer":
		holds = m != nil && !signed
	case "signed":
		holds = signed
	case "loops":
		holds = signed && m.all(func(i, j int, v int64) bool { return i != j || v >= 0 }) && m.canSign(1)
	case "graph":
		holds = m != nil && m.isOfGraph()
	}
	if !holds {
		return fmt.Errorf("the class of Y's entries is not %.20q", class)
	}
	return nil
}

// integers is an integer matrix with its huge entries cut down, but still too large for any graph.
type integers [][]int64

func clamped(y matrix) integers {
	return tabulated(y, func(c *big.Int) int64 {
		if c = new(big.Int).Quo(c, y.den); c.CmpAbs(big.NewInt(math.MaxInt32)) > 0 {
			return math.MaxInt32
		}
		return c.Int64()
	})
}

func abs(v int64) int64 { return max(v, -v) }

func (m integers) all(holds func(i, j int, v int64) bool) bool {
	for i, row := range m {
		for j, v := range row {
			if !holds(i, j, v) {
				return false
			}
		}
	}
	return true
}

// canSign reports whether some signs give all non-zero entries off the diagonal one sign.
func (m integers) canSign(wanted int64) bool {
	signs := make([]int64, len(m))
	var spread func(i int, sign int64)
	spread = func(i int, sign int64) {
		signs[i] = sign
		for j, v := range m[i] {
			if v != 0 && signs[j] == 0 {
				spread(j, wanted*sign*v/abs(v))
			}
		}
	}
	for i := range m {
		if signs[i] == 0 {
			spread(i, 1)
		}
	}
	return m.all(func(i, j int, v int64) bool { return i == j || wanted*signs[i]*signs[j]*v >= 0 })
}

// isOfGraph reports whether m is, up to signs, any of the five matrices of a simple graph.
func (m integers) isOfGraph() bool {
	degrees := make([]int64, len(m))
	for i, row := range m {
		for j, v := range row {
			if i != j {
				degrees[i] += abs(v)
			}
		}
	}
	hollow := m.all(func(i, j int, v int64) bool { return i != j || v == 0 })
	units := m.all(func(i, j int, v int64) bool { return i == j || abs(v) <= 1 })
	full := m.all(func(i, j int, v int64) bool { return i == j || v != 0 })
	switch {
	case hollow && units: // Seidel or adjacency
		return full || m.canSign(1)
	case units: // Laplacian or signless
		return m.all(func(i, j int, v int64) bool { return i != j || v == degrees[i] }) && (m.canSign(-1) || m.canSign(1))
	}
	return hollow && full && m.canSign(1) && m.all(m.isDistance)
}

// isDistance is Bellman's equation: the distance from i to j is one more than
// the least from i to a neighbour of j.
func (m integers) isDistance(i, j int, v int64) bool {
	least := int64(math.MaxInt32)
	for l, step := range m[j] {
		if abs(step) == 1 {
			least = min(least, abs(m[i][l]))
		}
	}
	return i == j || abs(v) == least+1
}
