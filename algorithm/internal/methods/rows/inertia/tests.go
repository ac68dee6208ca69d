// Package inertia cuts the row search by eigenvalues: a principal block of f(Y) has no
// more negative eigenvalues than f(Y). It works in floating point, and every cut is
// proved all the same; docs/row-search.md has the analysis.
package inertia

import (
	"cmp"
	"math"
	"slices"
)

// Test says that f(Y) + flat·J + alternating·ssᵀ has at most Most negative
// eigenvalues, where f has degree 2 or less, and s holds the sides of a bipartite graph.
type Test struct {
	Most                     int
	constant, linear, square float64
	flat, alternating        float64
	// margin is added to the diagonal, and share of each term of a pivot too. Together
	// they outweigh all rounding errors.
	margin, share float64
}

// Known is what the tests are chosen from.
type Known struct {
	Size int
	// Spectrum leaves out the eigenvalues below.
	Spectrum Spectrum
	// HasFlat says that the all-ones vector has the eigenvalue Flat, and Alternates that
	// the vector of sides has its negative.
	Flat                float64
	HasFlat, Alternates bool
	// Symmetric says that Y is similar to −Y by a choice of signs.
	Symmetric bool
}

// test returns the test for lead·∏(x − root).
func (k *Known) test(most int, lead float64, roots ...float64) Test {
	t := Test{Most: most, linear: lead, constant: -lead * roots[0]}
	reach := 2 * max(k.Spectrum.Radius(), math.Abs(k.Flat))
	scale := reach
	if len(roots) == 2 {
		t.square, t.linear, t.constant = lead, -lead*(roots[0]+roots[1]), lead*roots[0]*roots[1]
		scale *= reach
	}
	n := float64(k.Size)
	if k.HasFlat {
		t.flat = -(t.constant + k.Flat*(t.linear+k.Flat*t.square)) / n
	}
	if k.Alternates {
		t.alternating = -(t.constant - k.Flat*(t.linear-k.Flat*t.square)) / n
	}
	t.share = 0x1p-49 * (n + 8) * (n + 8)
	// Any margin from 8·share up is sound. A larger one keeps pivots away from 0.
	t.margin = scale * max(8*t.share, math.Sqrt(t.share)/1024)
	return t
}

// Every pair of eigenvalues gives tests that pay, on random graphs, trees and cubic
// graphs. These bound their number, and the entries of all their decompositions.
const (
	mostTests   = 600
	fewestTests = 16
	mostEntries = 1 << 21
)

// Quadratic returns the tests with roots at two eigenvalues (Lehmann's bounds), the
// strictest first.
func (k *Known) Quadratic() []Test {
	s := k.Spectrum
	if len(s) == 1 {
		return []Test{k.test(0, -1, s[0].Low, s[0].High)}
	}
	type choice struct {
		most       int
		lead, a, b float64
	}
	var choices []choice
	below := s.countsBelow()
	for i := range s {
		for j := i + 1; j < len(s) && (!k.Symmetric || i+j < len(s)); j++ {
			inside, outside := below[j]-below[i+1], below[i]+below[len(s)]-below[j+1]
			choices = append(choices, choice{inside, 1, s[i].High, s[j].Low}, choice{outside, -1, s[i].Low, s[j].High})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.most, b.most) })
	tests := make([]Test, min(len(choices), mostTests, max(fewestTests, mostEntries/(k.Size*k.Size))))
	for i := range tests {
		tests[i] = k.test(choices[i].most, choices[i].lead, choices[i].a, choices[i].b)
	}
	return tests
}

// Linear returns the tests with a root at one eigenvalue (interlacing) that allow at
// most that many negative eigenvalues.
func (k *Known) Linear(most int) (tests []Test) {
	below := k.Spectrum.countsBelow()
	for i, c := range k.Spectrum {
		if below[i] <= most && !k.Symmetric {
			tests = append(tests, k.test(below[i], 1, c.Low))
		}
		if above := below[len(k.Spectrum)] - below[i+1]; above <= most {
			tests = append(tests, k.test(above, -1, c.High))
		}
	}
	return tests
}

func (s Spectrum) countsBelow() []int {
	below := make([]int, len(s)+1)
	for i, c := range s {
		below[i+1] = below[i] + c.Count
	}
	return below
}

// entry returns an entry off the diagonal from those of Y and Y², and the product of
// the two sides.
func (t *Test) entry(y, yy, sides float64) float64 {
	return t.square*yy + t.linear*y + t.flat + t.alternating*sides
}

func (t *Test) diagonal(y, yy float64) float64 {
	return t.entry(y, yy, 1) + t.constant + t.margin
}

// Pair holds what is known of two rows u and v, apart from their inner product.
type Pair struct {
	// UU and VV are the diagonal entries of Y, and LengthU and LengthV those of Y².
	UU, VV, LengthU, LengthV float64
	UV, Sides                float64
}

// InnerProducts bounds (Y²)ᵤᵥ by the 2 by 2 minors of the semidefinite tests. The
// interval is empty if the rows cannot be.
func InnerProducts(tests []Test, p Pair) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	for i := 0; i < len(tests) && tests[i].Most == 0; i++ {
		t := &tests[i]
		u, v := t.diagonal(p.UU, p.LengthU), t.diagonal(p.VV, p.LengthV)
		if u < 0 || v < 0 {
			return 1, 0
		}
		centre, reach := -t.square*t.entry(p.UV, 0, p.Sides), math.Sqrt(u*v)
		low, high = max(low, centre-reach), min(high, centre+reach)
	}
	return low, high
}

// Lengths bounds (Y²)ᵥᵥ, given Yᵥᵥ, by the semidefinite tests.
func Lengths(tests []Test, vv float64) (low, high float64) {
	low, high = 0, math.Inf(1)
	for i := 0; i < len(tests) && tests[i].Most == 0; i++ {
		if t := &tests[i]; t.square > 0 {
			low = max(low, -t.diagonal(vv, 0))
		} else {
			high = min(high, t.diagonal(vv, 0))
		}
	}
	return low, high
}
