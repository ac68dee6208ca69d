package krylov

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// quadruples returns the vectors of length 4 with entries in [low, high].
func quadruples(low, high int64) [][]int64 {
	all, width := [][]int64{}, high-low+1
	for code := range width * width * width * width {
		all = append(all, []int64{low + code%width, low + code/width%width, low + code/width/width%width, low + code/width/width/width})
	}
	return all
}

func liftsOf(t *testing.T, ell int64, residues ...[]int64) []string {
	t.Helper()
	k := field.Rationals()
	s := newSolver(&search.Problem{Field: k, X: k.NewMatrix(len(residues[0]))}, tuned())
	closest, err := s.closestVectors(t.Context(), ideal{ell: exact.New(ell), norm: exact.New(ell)}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var lifts []string
	for v := range s.unitVectors(t.Context(), closest, exact.New(ell), slices.Values(residues)) {
		lifts = append(lifts, fmt.Sprint(v.Num))
	}
	slices.Sort(lifts)
	return lifts
}

// Step 3b must find every point of a sphere but those on the axes, and the sieve
// in words must pass exactly their residues.
func TestUnitVectorsAgainstBruteForce(t *testing.T) {
	for _, ell := range []int64{2, 3, 6, 7, 9} {
		var want []string
		lifted := map[string]bool{}
		for _, v := range quadruples(1-ell, ell-1) {
			if v := exact.Ints(v...); exact.Dot(v, v).Equal(exact.New(ell * ell)) {
				want, lifted[fmt.Sprint(exact.Residues(v, exact.New(ell)))] = append(want, fmt.Sprint(v)), true
			}
		}
		slices.Sort(want)
		residues, sieve := quadruples(0, ell-1)[1:], wordSieve{ell, make([]int64, 4)}
		if got := liftsOf(t, ell, residues...); !slices.Equal(got, want) {
			t.Errorf("ℓ = %d: %d unit vectors, want %d", ell, len(got), len(want))
		}
		for _, w := range residues {
			if got := sieve.hasLift(w); got != lifted[fmt.Sprint(w)] {
				t.Errorf("ℓ = %d: the sieve says %v for %v", ell, got, w)
			}
		}
	}
}

// (m² − 1, −2m) has length ℓ = m² + 1. For large m its first entry is within rounding
// of the wall of the box, and its neighbour misses the sphere by less than the margin.
func TestUnitVectorsAtTheLargestLevels(t *testing.T) {
	for _, m := range []int64{46340, 46342, 1<<25 - 2} {
		ell := m*m + 1
		got := liftsOf(t, ell, []int64{m*m - 1, ell - 2*m}, []int64{m*m - 1, ell - 2*m - 1}, []int64{ell / 2, ell / 2})
		if want := fmt.Sprint([]int64{m*m - 1, -2 * m}); !slices.Equal(got, []string{want}) {
			t.Errorf("ℓ = %d: got %v, want %v", ell, got, want)
		}
	}
}
