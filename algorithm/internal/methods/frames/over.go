package frames

import (
	"context"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// Over lists the integer mates that have a conjugator over K whose level lies above the
// given primes, and perhaps other integer mates. φ must be square-free. It factors no
// discriminant, assumes nothing, and searches in rank n whatever the degree of K. It
// returns ErrOutOfReach if a large factor of φ may share a subfield with K.
//
// Such a mate has X's twist times an α that is a square in K ⊗ A. Call a factor F of A
// foreign if it meets the Galois closure of K only in Q. The subfields of KF over F then
// come from those of K, so there α is a radicand: an integer d with √d in K. Away from
// the primes and the ramified ones, the mate's lattice in the foreign factors is X's own.
// In any other factor α has even valuations away from the ramified primes.
func Over(ctx context.Context, problem *Problem, k *field.Field, levelPrimes []exact.Int) (Outcome, error) {
	return defaultTuning().over(ctx, problem, k, levelPrimes)
}

func (t tuning) over(ctx context.Context, problem *Problem, k *field.Field, levelPrimes []exact.Int) (Outcome, error) {
	t.usesSides = false
	s, err := t.newSearcher(ctx, problem)
	if err != nil {
		return Outcome{}, err
	}
	defer s.memory.Close()
	if s.corank() > 0 {
		return Outcome{}, ErrOutOfReach
	}
	suspects := slices.Concat(levelPrimes, k.Ramified)
	isForeign := make([]bool, len(s.simple))
	for i, f := range s.simple {
		if isForeign[i], err = isForeignTo(ctx, f, k); err != nil {
			return Outcome{}, err
		}
		if !isForeign[i] {
			own, err := s.primesOfFactor(ctx, f)
			if err != nil {
				return Outcome{}, err
			}
			suspects = append(suspects, own...)
		}
	}
	slices.SortFunc(suspects, exact.Int.Cmp)
	if s.sites, err = s.wholePrimes(ctx, slices.CompactFunc(suspects, exact.Int.Equal), k); err != nil {
		return Outcome{}, err
	}
	s.patch = s.newPatch(isForeign)
	if err := s.findTwistsOver(ctx, k); err != nil {
		return Outcome{}, err
	}
	err = s.siftTwists(ctx)
	return s.found, err
}

// isForeignTo may wrongly say no. A field is foreign if each of its minimal subfields
// ramifies at a prime at which K does not, as an odd power in a discriminant shows.
func isForeignTo(ctx context.Context, f []exact.Int, k *field.Field) (bool, error) {
	if len(f) == 2 || k.Degree%2 == 1 {
		// A field of odd degree has a factor of odd degree over F, in which no number becomes a square.
		return true, nil
	}
	discriminants, err := pari.MinimalSubfields(ctx, exact.Bigs(f))
	return !slices.ContainsFunc(exact.FromBigs(discriminants), func(d exact.Int) bool {
		for _, p := range k.Ramified {
			_, d = d.Valuation(p)
		}
		return exact.FromBig(new(big.Int).Sqrt(d.Abs().Big())).Pow(2).Equal(d.Abs())
	}), err
}

// primesOfFactor returns the primes of all sites that touch one factor.
func (s *searcher) primesOfFactor(ctx context.Context, f []exact.Int) ([]exact.Int, error) {
	norm, err := pari.Resultant(ctx, exact.Bigs(f), exact.Bigs(poly.Derivative(poly.Z, s.minimal)))
	if err != nil {
		return nil, err
	}
	factors, err := primes.Attempt(ctx, exact.FromBig(norm).Abs())
	if err == nil && !factors.Rest.IsOne() {
		err = ErrOutOfReach
	}
	return factors.Primes(), err
}

// wholePrimes joins the sites above each prime. A ramified prime counts even if it has none.
func (s *searcher) wholePrimes(ctx context.Context, suspects []exact.Int, k *field.Field) ([]site, error) {
	var whole []site
	for _, p := range slices.Backward(suspects) {
		sites, err := s.sitesAbove(ctx, []exact.Int{p})
		switch {
		case err != nil:
			return nil, err
		case len(sites) == 1 && sites[0].isWholePrime:
			whole = append(whole, sites[0])
		case len(sites) > 0 || primes.IsRamified(k, p):
			joined := site{p: p, rule: s.rules.side, above: []primeSet{{}}, isWholePrime: true}
			for _, at := range sites {
				joined.factors, joined.hollow = append(joined.factors, at.factors...), at.hollow
			}
			whole = append(whole, joined)
		}
	}
	return whole, nil
}

// findTwistsOver sets up the factors, with the twists that K may make square.
func (s *searcher) findTwistsOver(ctx context.Context, k *field.Field) error {
	radicands, err := radicandsOf(ctx, k)
	if err != nil {
		return err
	}
	for i, polynomial := range s.simple {
		maximalAt := s.patch.primes
		if !s.patch.isForeign[i] {
			if maximalAt, err = s.primesOfFactor(ctx, polynomial); err != nil {
				return err
			}
		}
		f, err := s.newFactor(ctx, polynomial, maximalAt)
		if err != nil {
			return err
		}
		s.factors = append(s.factors, f)
		f.own = f.Order.Element(exact.Bigs(s.gamma(s.patch.krylov[0], s.patch.krylov[0], polynomial)))
		_, isOnly := s.ownTwist(polynomial)
		switch {
		case !s.patch.isForeign[i]:
			err = s.findSharedTwists(ctx, f, isOnly)
		case !isOnly:
			for _, d := range radicands {
				f.generators = append(f.generators, f.Order.Element([]*big.Int{d.Big()}))
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// findSharedTwists takes all twists of a factor that is not foreign.
func (s *searcher) findSharedTwists(ctx context.Context, f *factor, isOnly bool) (err error) {
	if f.own, err = f.Order.Reduce(ctx, []pari.Number{f.own}, f.singular, false); err != nil || isOnly {
		return err
	}
	if !s.selmer.IsCheapToCertify(f.Field) {
		return ErrOutOfReach
	}
	return s.findGenerators(ctx, f, true)
}
