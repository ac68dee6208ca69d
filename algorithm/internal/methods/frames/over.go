package frames

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/pair"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// Over is a search.Method for a caller that keeps only integer mates and wants no count. X is
// written over Z, whatever the field. For each mate it returns every conjugator over K whose
// level lies above the primes. It factors no discriminant of a large factor, assumes nothing,
// and searches in rank n whatever the degree of K. It returns ErrOutOfReach if a large factor
// of φ may share a subfield with K.
//
// Such a mate has X's twist times an α that is a square in K ⊗ A. Call a factor F of A
// foreign if it meets the Galois closure of K only in Q. The subfields of KF over F then
// come from those of K, so there α is a radicand: an integer d with √d in K. Away from 2,
// the primes and the ramified ones, the mate's lattice in the foreign factors is X's own.
// The other factors are small, and get all their twists.
func Over(ctx context.Context, problem *search.Problem) (search.Outcome, error) {
	t, k := defaultTuning(), problem.Field
	t.usesSides = false
	phi, _ := spectrum.OverZ(problem.Phi)
	s, err := t.newSearcher(ctx, &Problem{X: problem.X, Phi: phi, Filter: problem.Filter, Resources: problem.Resources})
	if err != nil {
		return search.Outcome{}, err
	}
	defer s.memory.Close()
	over, err := extensionOf(ctx, k)
	if err != nil {
		return search.Outcome{}, err
	}
	factors, err := s.prepareOver(ctx, over, problem.Primes)
	if err != nil {
		return search.Outcome{}, err
	}
	// What was found before the memory ran out is still worth its conjugators.
	stop := s.siftTwists(ctx)
	outcome := search.Outcome{Lattices: s.found.Lattices, Columns: s.found.Columns}
	outcome.Conjugators, err = s.conjugatorsOver(ctx, over, factors, problem.Primes)
	return outcome, cmp.Or(stop, err)
}

// prepareOver sets up the sites, the patch and the twists.
func (s *searcher) prepareOver(ctx context.Context, over *extension, levelPrimes []exact.Int) (factors []pair.RationalFactor, err error) {
	suspects, isForeign := slices.Concat(levelPrimes, over.k.Ramified, []exact.Int{two}), make([]bool, len(s.simple))
	for i, f := range s.simple {
		if isForeign[i], err = isForeignTo(ctx, f, over.k); err != nil {
			return nil, err
		}
		if factors = append(factors, pair.RationalFactor{Polynomial: f, IsForeign: isForeign[i]}); isForeign[i] {
			continue
		}
		own, err := s.primesOfFactor(ctx, f)
		if err != nil {
			return nil, err
		}
		suspects = append(suspects, own...)
	}
	slices.SortFunc(suspects, exact.Int.Cmp)
	if s.sites, err = s.wholePrimes(ctx, slices.CompactFunc(suspects, exact.Int.Equal), over.k); err != nil {
		return nil, err
	}
	s.patch = s.newPatch(isForeign)
	return factors, s.findTwistsOver(ctx, over.radicands)
}

// conjugatorsOver returns the identity, and the conjugators of the matrices found whose level
// lies above the primes. A matrix may have none, since the search covers a little more.
func (s *searcher) conjugatorsOver(ctx context.Context, over *extension, factors []pair.RationalFactor, levelPrimes []exact.Int) ([]*field.Matrix, error) {
	conjugators := []*field.Matrix{over.k.Identity(s.X.N)}
	keep := func(q *field.Matrix) error {
		rest := q.Den
		for _, p := range levelPrimes {
			_, rest = rest.Valuation(p)
		}
		if !rest.IsOne() {
			return nil
		}
		conjugators = append(conjugators, q)
		return s.memory.Reserve(over.k.MatrixBytes(q.N))
	}
	mates, err := classes.SortMatrices(ctx, s.X, s.found.Matrices, s.Filter)
	for i := 0; i < len(mates) && err == nil; i++ {
		s.Report("conjugators", int64(i), int64(len(mates)))
		var both *pair.Pair
		if both, err = pair.New(ctx, field.Rationals(), s.X, mates[i].Y, elements(s.Phi)); err == nil {
			err = over.Conjugators(ctx, both, factors, keep)
		}
	}
	return conjugators, err
}

// isForeignTo may wrongly say no. A field is foreign if each of its minimal subfields
// ramifies at a prime at which K does not, as an odd power in a discriminant shows.
func isForeignTo(ctx context.Context, f []exact.Int, k *field.Field) (bool, error) {
	if len(f) == 2 {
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
func (s *searcher) findTwistsOver(ctx context.Context, radicands []exact.Int) (err error) {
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
