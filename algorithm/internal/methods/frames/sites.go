package frames

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// site is a part of the prime p at which a twist can have odd valuations, and its envelope
// can be too large. Everywhere else the envelope is the lattice of every frame.
type site struct {
	p exact.Int
	// The descent goes by this rule, at the ideal (p, f(z)) for each of the factors f.
	rule    *rule
	factors [][]exact.Int
	// hollow, if set, continues the descent. Its operator is the square of the rule's.
	hollow *rule
	// above describes the prime ideals of the site.
	above []primeSet
	// isWholePrime says that those are all the ideals above p.
	isWholePrime bool
}

// primeSet is the primes that hold p and the polynomial. At them, p^power divides δv² for
// each vector v of a frame.
type primeSet struct {
	polynomial []exact.Int
	power      int
}

// factorDiscriminant returns the primes that may have a site.
func (s *searcher) factorDiscriminant(ctx context.Context) ([]exact.Int, error) {
	d, err := primes.NewDiscriminant(ctx, field.Rationals(), elements(s.singular()), primes.DefaultBound)
	if err != nil {
		return nil, err
	}
	if d.Rest.BitLen() > s.restBits {
		if err := d.Attempt(ctx); err != nil {
			return nil, err
		}
	}
	if d.Rest.BitLen() > s.restBits {
		return nil, ErrOutOfReach
	}
	s.Report("factoring the discriminant", 0, 0)
	err = d.Finish(ctx)
	return d.Suspects(), err
}

// sitesAbove puts those above 2 last, since they have the most square classes.
func (s *searcher) sitesAbove(ctx context.Context, suspects []exact.Int) ([]site, error) {
	var sites []site
	for _, p := range slices.Backward(suspects) {
		if s.rules.seidel != nil && p.Equal(two) {
			dyadic, err := s.seidelSite(ctx)
			return append(sites, dyadic), err
		}
		ideals, err := descent.Sites(ctx, field.Rationals(), elements(s.singular()), p)
		if err != nil {
			return nil, err
		}
		for _, ideal := range ideals {
			at := site{p: p, rule: s.rules.side, factors: [][]exact.Int{ideal.Factor}, above: []primeSet{{ideal.Factor, 0}}}
			if p.Equal(two) {
				at.hollow = s.rules.hollow
			}
			sites = append(sites, at)
		}
	}
	return sites, nil
}

// seidelSite is all of the prime 2. Of d distinct eigenvalues of a Seidel matrix at most
// one is even. At the others, δv² is 2ᵈ⁻² times an integer of the larger order.
func (s *searcher) seidelSite(ctx context.Context) (site, error) {
	distinct := len(s.minimal) - 1
	at := site{p: two, isWholePrime: true, rule: s.rules.seidel, above: []primeSet{{exact.Ints(1, 1), distinct - 2}, {exact.Ints(0, 1), 0}}}
	// The operator is half of an integer matrix.
	n := s.X.N
	doubled, err := spectrum.IntegerCharpoly(ctx, slices.Concat(evaluate(at.rule.operator.num, rowsOf(s.X), exact.Identity(n))...), n)
	if err != nil {
		return site{}, err
	}
	for i, c := range doubled {
		doubled[i] = c.Div(two.Pow(n - i)).Mod(two)
	}
	powers, err := f2.SquareFree(ctx, doubled)
	if err != nil {
		return site{}, err
	}
	for _, power := range powers {
		factors, err := f2.Factor(ctx, power.Base)
		if err != nil {
			return site{}, err
		}
		at.factors = append(at.factors, factors...)
	}
	return at, nil
}
