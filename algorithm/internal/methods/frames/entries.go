package frames

import (
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/filters"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// admits reports whether a kept matrix can have the entry, before its signs are chosen.
func (s *searcher) admits(a exact.Int, diagonal bool) bool {
	unsigned := s.Filter
	unsigned.Generalized = false
	return unsigned.Admits(field.Element{a}, diagonal)
}

func (s *searcher) admitsEntries(y matrix) bool {
	for i, row := range y {
		for j, a := range row[:i+1] {
			if !s.admits(a, i == j) {
				return false
			}
		}
	}
	return true
}

// admitsRow reports whether a row of a kept matrix can have that diagonal entry, and that
// sum of squares.
func (s *searcher) admitsRow(diagonal, squares exact.Int) bool {
	return filters.AdmitsRow(s.Filter, s.X.N, diagonal, squares)
}

// edgeSign returns the sign that all entries off the diagonal can be given, or 0 if they
// need not have one.
func (s *searcher) edgeSign() int {
	switch {
	case s.Filter.HasNoNegatives():
		return 1
	case s.Filter.Entries == classes.Graph && s.Filter.GraphMatrix == graphs.Laplacian:
		return -1
	}
	return 0
}
