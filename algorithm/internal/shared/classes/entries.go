package classes

import (
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// Entries is a class of matrices. The empty Entries is Ring.
type Entries string

// The classes of entries, as package algorithm names them.
const (
	Ring    Entries = "ring"
	Integer Entries = "integer"
	Signed  Entries = "signed"
	Loops   Entries = "loops"
	Graph   Entries = "graph"
)

// Filter says which mates to keep. The zero value keeps all.
type Filter struct {
	Entries     Entries
	GraphMatrix graphs.Kind
	// Generalized keeps the conjugators that fix the all-ones vector, and with it their signs.
	Generalized bool
}

// AdmitsAll reports whether the filter allows any entries.
func (f Filter) AdmitsAll() bool { return f.Entries == "" || f.Entries == Ring }

// Holds reports whether y is in the filter's class.
func (f Filter) Holds(y *field.Matrix) bool {
	if f.AdmitsAll() {
		return true
	}
	entries, _ := f.classify(y)
	return entries != ""
}

// Admits reports whether a matrix that the filter keeps can have the entry a, on
// or off its diagonal, before its signs are chosen.
func (f Filter) Admits(a field.Element, diagonal bool) bool {
	if f.AdmitsAll() || f.Entries == Integer || !field.IsRational(a) {
		return f.AdmitsAll() || field.IsRational(a)
	}
	low, high := f.bounds(diagonal)
	v := clamped(a[0])
	if f.Entries == Graph && f.GraphMatrix == graphs.Seidel && !diagonal && v == 0 {
		return false
	}
	return low <= v && v <= high || !diagonal && !f.Generalized && low <= -v && -v <= high
}

// HasNoNegatives reports whether each kept matrix has signs that leave no entry negative.
func (f Filter) HasNoNegatives() bool {
	low, _ := f.bounds(false)
	return (f.Entries == Loops || f.Entries == Graph) && low >= 0
}

// HasZeroDiagonal reports whether each kept matrix has one.
func (f Filter) HasZeroDiagonal() bool {
	_, high := f.bounds(true)
	return f.Entries == Graph && high == 0
}

// bounds returns the range of an entry in a class narrower than the integers.
func (f Filter) bounds(diagonal bool) (low, high int64) {
	switch kind := f.GraphMatrix; {
	case f.Entries == Signed:
		return -1, 1
	case f.Entries == Loops:
		return 0, 1
	case diagonal && (kind == graphs.Laplacian || kind == graphs.Signless):
		return 0, huge
	case diagonal:
		return 0, 0
	case kind == graphs.Laplacian:
		return -1, 0
	case kind == graphs.Seidel:
		return -1, 1
	case kind == graphs.Distance:
		return 1, huge
	}
	return 0, 1
}

// classify returns the narrowest class of y and the indices to negate to show
// it, or "" if the filter refuses y. Where no signs show both that class and the
// filter's (the Laplacian of an edge, among 0/1 matrices), the filter's wins.
func (f Filter) classify(y *field.Matrix) (entries Entries, negated []int) {
	if !y.IsRational() {
		if !f.AdmitsAll() {
			return "", nil
		}
		return Ring, nil
	}
	m := integers{y}
	small := m.isSigned()
	if !small && (f.Entries == Signed || f.Entries == Loops) {
		return "", nil
	}
	var loops bool
	if small && m.diagonalIs(func(_ int, d int64) bool { return d >= 0 }) {
		negated, loops = m.balance(1, f.Generalized)
	}
	if f.Entries == Loops {
		if !loops {
			return "", nil
		}
		if m.hasGraphMagnitudes(f.GraphMatrix) && (f.GraphMatrix != graphs.Laplacian || m.diagonalIs(isZero)) {
			return Graph, negated
		}
		return Loops, negated
	}
	if asGraph, ok := m.graphSigns(f); ok {
		return Graph, asGraph
	}
	switch {
	case f.Entries == Graph:
		return "", nil
	case loops:
		return Loops, negated
	case small:
		return Signed, nil
	}
	return Integer, nil
}

// integers reads a matrix over Z in machine words.
type integers struct{ *field.Matrix }

// huge stands for every magnitude from it up; no class but the integers has one.
const huge = 1 << 31

func (m integers) at(i, j int) int64 { return clamped(m.Num[(i*m.N+j)*m.R]) }

func clamped(c exact.Int) int64 {
	if v, ok := c.Int64(); ok {
		return max(-huge, min(v, huge))
	}
	return huge * int64(c.Sign())
}

func (m integers) magnitude(i, j int) int64 {
	v := m.at(i, j)
	return max(v, -v)
}

func isZero(_ int, d int64) bool { return d == 0 }

func (m integers) diagonalIs(ok func(i int, d int64) bool) bool {
	for i := range m.N {
		if !ok(i, m.at(i, i)) {
			return false
		}
	}
	return true
}

func (m integers) offDiagonalWithin(low, high int64) bool {
	for i := range m.N {
		for j := range i {
			if v := m.magnitude(i, j); v < low || v > high {
				return false
			}
		}
	}
	return true
}

func (m integers) isSigned() bool {
	return m.diagonalIs(func(_ int, d int64) bool { return -1 <= d && d <= 1 }) && m.offDiagonalWithin(0, 1)
}

// balance returns the fewest indices to negate so that every non-zero entry off
// the diagonal has the given sign. If the signs are pinned, none may be negated.
func (m integers) balance(sign int64, pinned bool) (negated []int, ok bool) {
	signs := make([]int64, m.N)
	component := make([]int, 0, m.N)
	for root := range m.N {
		if signs[root] != 0 {
			continue
		}
		signs[root], component = 1, append(component[:0], root)
		var majority int64
		for next := 0; next < len(component); next++ {
			i := component[next]
			majority += signs[i]
			for j := range m.N {
				want := max(-1, min(m.at(i, j), 1)) * sign * signs[i]
				if want == 0 || j == i || signs[j] == want {
					continue
				}
				if signs[j] != 0 || pinned && want < 0 {
					return nil, false
				}
				signs[j], component = want, append(component, j)
			}
		}
		for _, i := range component {
			if (signs[i] < 0) == (majority >= 0) {
				negated = append(negated, i)
			}
		}
	}
	return negated, true
}
