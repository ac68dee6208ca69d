package frames

import (
	"cmp"
	"context"
	"errors"
	"math"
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

// ErrOnlyRational reports that the rational conjugators give all the mates that Over is asked
// for, and the simplest conjugator of each.
var ErrOnlyRational = errors.New("the field adds no integer mate")

// Over is a search.Method for a caller that keeps only integer mates and wants no count. X is
// written over Z, whatever the field. For each mate it returns every conjugator over K whose
// level lies above the primes. It factors no discriminant of a large factor, assumes nothing,
// and searches in rank n whatever the degree of K. It leaves the work to the lattice method,
// over Q with ErrOnlyRational and over K with ErrOutOfReach.
//
// Such a mate has X's twist times an α that is a square in K ⊗ A. If K has odd degree, α is
// a square already. Call a factor F of A foreign if it meets the Galois closure of K only in
// Q. The subfields of KF over F then come from those of K, so there α is a radicand: an integer d
// with √d in K. Away from 2, the primes and the ramified ones, the mate's lattice in the
// foreign factors is X's own. The other factors must be small, and get all their twists.
func Over(ctx context.Context, problem *search.Problem) (search.Outcome, error) {
	return defaultTuning().over(ctx, problem)
}

func (t tuning) over(ctx context.Context, problem *search.Problem) (search.Outcome, error) {
	k := problem.Field
	if k.Degree%2 == 1 {
		return search.Outcome{}, ErrOnlyRational
	} else if k.Degree < t.leastDegree {
		return search.Outcome{}, ErrOutOfReach
	}
	t.usesSides, t.discriminantBits = false, math.Inf(1)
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
	factors, isFree, err := s.classifyFactors(ctx, over)
	if err != nil {
		return search.Outcome{}, err
	}
	if s.X.N > t.rowsPerDegree*k.Degree {
		return search.Outcome{}, ErrOutOfReach
	}
	if s.sites, err = s.sitesOver(ctx, k, factors, problem.Primes); err != nil {
		return search.Outcome{}, err
	}
	s.patch = s.newPatch(factors)
	if err := s.findTwistsOver(ctx, over.radicands, isFree); err != nil {
		return search.Outcome{}, err
	}
	// What was found before the memory ran out is still worth its conjugators.
	stop := s.searchAllTwists(ctx)
	outcome := search.Outcome{Lattices: s.found.Lattices, Columns: s.found.Columns}
	outcome.Conjugators, err = s.conjugatorsOver(ctx, over, factors, problem.Primes)
	return outcome, cmp.Or(stop, err)
}

// classifyFactors says which factors are foreign, and which are free to have another twist
// than X's. It returns ErrOnlyRational if that leaves only X's.
//
// Lemma. The ratio of two twists has a square norm, since both forms have determinant 1. So
// it is no radicand in just one factor, if that has odd degree.
func (s *searcher) classifyFactors(ctx context.Context, over *extension) (factors []pair.RationalFactor, isFree []bool, err error) {
	var freeDegrees []int
	allForeign := true
	for _, f := range s.simple {
		isForeign, err := isForeignTo(ctx, f, over.k)
		free := true
		if isForeign && err == nil {
			free, err = s.admitsRadicand(ctx, f, over)
		}
		if err != nil {
			return nil, nil, err
		}
		factors, isFree = append(factors, pair.RationalFactor{Polynomial: f, IsForeign: isForeign}), append(isFree, free)
		if allForeign = allForeign && isForeign; free {
			freeDegrees = append(freeDegrees, len(f)-1)
		}
	}
	if allForeign && (len(freeDegrees) == 0 || len(freeDegrees) == 1 && freeDegrees[0]%2 == 1) {
		return nil, nil, ErrOnlyRational
	}
	return factors, isFree, nil
}

// sitesOver returns the primes at which a mate's lattice need not be the patch.
func (s *searcher) sitesOver(ctx context.Context, k *field.Field, factors []pair.RationalFactor, levelPrimes []exact.Int) ([]site, error) {
	suspects := slices.Concat(levelPrimes, k.Ramified, []exact.Int{two})
	for _, f := range factors {
		if f.IsForeign {
			continue
		}
		own, err := s.primesOfFactor(ctx, f.Polynomial)
		if err != nil {
			return nil, err
		}
		suspects = append(suspects, own...)
	}
	slices.SortFunc(suspects, exact.Int.Cmp)
	return s.wholePrimes(ctx, slices.CompactFunc(suspects, exact.Int.Equal), k)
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
func (s *searcher) findTwistsOver(ctx context.Context, radicands []exact.Int, isFree []bool) (err error) {
	for i, polynomial := range s.simple {
		maximalAt := s.patch.primes
		if !s.patch.factors[i].IsForeign {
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
		switch {
		case !s.patch.factors[i].IsForeign:
			err = s.findSharedTwists(ctx, f)
		case isFree[i]:
			// The patch needs one class to be the same number in all factors.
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
func (s *searcher) findSharedTwists(ctx context.Context, f *factor) (err error) {
	_, isOnly := s.ownTwist(f.Polynomial)
	if f.own, err = f.Order.Reduce(ctx, []pari.Number{f.own}, f.singular, false); err != nil || isOnly {
		return err
	}
	if !s.selmer.IsCheapToCertify(f.Field) {
		return ErrOutOfReach
	}
	return s.findGenerators(ctx, f, true)
}
