package descent

import (
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// The leaves of this plane are the (π/π̄)ʲZ[i] for |j| ≤ 2, where π = 2 + i. The unit vector (π/π̄)ʲ lies in its own alone.
func TestWithinTellsTheLeavesOfAPlaneApart(t *testing.T) {
	s := plane(5, 4)
	envelope := testkit.Must(s.Start(t.Context()))[0].Nodes[0]
	nodes, taken := testkit.Must(leaves(t.Context(), s)), map[int]bool{}
	for _, v := range [][]int64{{25, 0}, {15, 20}, {15, -20}, {-7, 24}, {-7, -24}} {
		var holders []int
		for i, n := range nodes {
			functionals, modulus := n.Within(envelope, exact.New(25))
			if !slices.ContainsFunc(functionals, func(f []exact.Int) bool {
				return !exact.DotMod(f, exact.Residues(exact.Ints(v...), modulus), modulus).IsZero()
			}) {
				holders = append(holders, i)
			}
		}
		if len(holders) != 1 || taken[holders[0]] {
			t.Fatalf("%v/25 lies in the leaves %v", v, holders)
		}
		taken[holders[0]] = true
	}
}

// scaled returns a multiple of a lattice, to be worked on modulo a given multiple of its exponent.
func scaled(lattice zlattice.Triangular, factor, exponent exact.Int) zlattice.Triangular {
	multiple := zlattice.NewTriangular(len(lattice.Rows), exponent, exponent)
	for _, row := range lattice.Rows {
		multiple.Insert(exact.Scaled(factor, row))
	}
	multiple.Normalize()
	return multiple
}

// checkWithin cuts the lattice that has the envelopes at all other sites, and compares that with one that is glued afresh.
func checkWithin(t *testing.T, s *Space, envelopes []*Node, site int, whole, part *Node) {
	t.Helper()
	glue := func(n *Node) (zlattice.Triangular, exact.Int) {
		return s.Glue(slices.Replace(slices.Clone(envelopes), site, site+1, n))
	}
	// A search keeps the denominator of its first lattice.
	_, den := s.Glue(envelopes)
	functionals, modulus := part.Within(whole, den)
	outer, outerDen := glue(whole)
	inner, innerDen := glue(part)
	exponent := den.Mul(den).Mul(modulus)
	got, want := scaled(outer, den.Div(outerDen), exponent), scaled(inner, den.Div(innerDen), exponent)
	for _, functional := range functionals {
		got.Impose(functional, modulus)
	}
	if got.Normalize(); !slices.EqualFunc(got.Rows, want.Rows, exact.Equal) {
		t.Fatalf("%v over %v, at site %d above %v: got %v, want %v", s.X.Num, s.Field.Polynomial, site, part.Prime.P, got.Rows, want.Rows)
	}
}

// In these fields 2 and 3 are each split, inert and ramified. The last matrix has sites of degree 2 above 3.
func TestWithinAgreesWithGlue(t *testing.T) {
	checked := 0
	for _, polynomial := range [][]int64{{0, 1}, {-2, 0, 1}, {-3, 0, 1}, {-4, -1, 1}, {-3, -1, 1}} {
		k := fixture.Field(t, polynomial...)
		for _, rows := range [][][]int64{{{144, 0}, {0, 0}}, {{0, 6, 0}, {6, 6, 6}, {0, 6, 18}}, {{0, 1, 0, 0}, {1, 1, 0, 9}, {0, 0, 9, 1}, {0, 9, 1, 1}}} {
			for _, level := range []uint64{0, 6} {
				s := &Space{Problem: search.Problem{Field: k, X: fixture.Matrix(k, rows), Primes: exact.Ints(2, 3), Level: level}, Limits: DefaultLimits()}
				s.Phi = testkit.Must(spectrum.Charpoly(t.Context(), k, s.X))
				frontiers := testkit.Must(s.Start(t.Context()))
				var envelopes []*Node
				for _, f := range frontiers {
					envelopes = append(envelopes, f.Nodes[0])
				}
				// One path leads down at each site.
				for site, whole := range envelopes {
					for !whole.final {
						parts := testkit.Must(whole.children(t.Context(), s.Limits, map[string]bool{}))
						if len(parts) == 0 {
							break
						}
						part := parts[checked%len(parts)]
						checkWithin(t, s, envelopes, site, whole, part)
						checkWithin(t, s, envelopes, site, envelopes[site], part)
						whole, checked = part, checked+1
					}
				}
			}
		}
	}
	if checked < 100 {
		t.Errorf("only %d parts were checked", checked)
	}
}
