package frames

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/shared/filters"
	"github.com/cospec/cospec/internal/exact"
)

// ownTwist returns X's δ in one factor, and whether every mate must have the same.
//
// Lemma. For any vector w of a mate, γ(w, w) = δw² in each factor. So δ is the class of
// any γ that is not zero. That of the all-ones vector depends only on the walk counts.
func (s *searcher) ownTwist(f []exact.Int) (delta []exact.Int, isOnly bool) {
	if !s.hasSides && s.sharesWalks() {
		if ones := onesVector(s.X.N); !exact.IsZero(s.gamma(ones, ones, f)) {
			return s.gamma(ones, ones, f), true
		}
	}
	w := s.generatorOf(f)
	return s.gamma(w, w, f), false
}

// generatorOf returns a standard basis vector that is not zero in the factor. It is on the
// same side for all factors, since the twists of the two sides differ.
func (s *searcher) generatorOf(f []exact.Int) []exact.Int {
	basis := exact.Identity(s.X.N)
	if s.hasSides {
		colours, _ := s.bipartition()
		basis = slices.DeleteFunc(basis, func(w []exact.Int) bool { return colours[slices.IndexFunc(w, exact.Int.IsOne)] < 0 })
	}
	return basis[slices.IndexFunc(basis, func(w []exact.Int) bool { return !exact.IsZero(s.gamma(w, w, f)) })]
}

// gamma returns the number of Q[t]/f whose value at a root λ is ⟨u, ψ(t)/(t − λ)·w⟩, with X
// or X² for t.
func (s *searcher) gamma(u, w, f []exact.Int) []exact.Int {
	x, degree := rowsOf(s.X), len(s.minimal)-1
	sum := make([]exact.Int, degree)
	for k := range degree {
		exact.AddMul(sum[:degree-k], exact.Dot(u, w), s.minimal[k+1:])
		if w = apply(w, x); s.hasSides {
			w = apply(w, x)
		}
	}
	_, remainder := poly.Divide(poly.Z, sum, f)
	return remainder
}

func onesVector(n int) []exact.Int { return slices.Repeat([]exact.Int{exact.One}, n) }

// rowSum returns the sum of each of X's rows, if they are all equal.
func (s *searcher) rowSum() (sum exact.Int, isConstant bool) {
	sums := apply(onesVector(s.X.N), rowsOf(s.X))
	return sums[0], exact.Equal(sums, slices.Repeat(sums[:1], len(sums)))
}

// sharesWalks reports whether every mate that the filter keeps has signs with which its
// walk counts 1ᵀYᵏ1 are those of X. If X has a constant row sum, so has such a mate.
func (s *searcher) sharesWalks() bool { return filters.FixesOnes(s.Filter, s.X) }
