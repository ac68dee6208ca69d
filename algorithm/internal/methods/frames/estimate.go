package frames

import (
	"context"
	"errors"
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/methods/frames/selmer"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// estimatedPrimes are those that an estimate looks at. The others seldom divide an index.
var estimatedPrimes = exact.Ints(2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31)

// Estimate returns the operations of Search, at about a nanosecond each, or +Inf if it is
// out of reach. It is deterministic, and usually good to a factor of 10. It takes a few
// milliseconds, or up to a few tenths of a second if it has to try one twist.
func Estimate(ctx context.Context, problem *Problem) (float64, error) {
	s, err := defaultTuning().newSearcher(ctx, problem)
	if errors.Is(err, ErrOutOfReach) {
		return math.Inf(1), nil
	} else if err != nil {
		return 0, err
	}
	defer s.memory.Close()
	var groups, glue float64
	rank := 0
	for _, f := range s.simple {
		work, err := s.classGroupWork(ctx, f)
		if err != nil {
			return 0, err
		}
		others, _ := poly.Divide(poly.Z, s.minimal, f)
		resultant, err := pari.Resultant(ctx, exact.Bigs(f), exact.Bigs(others))
		if err != nil {
			return 0, err
		}
		groups, glue, rank = groups+work, glue+exact.FromBig(resultant).Abs().Log2(), rank+len(f)-1
	}
	if math.IsInf(groups, 1) {
		return groups, nil
	}
	twists := twistCount(glue)
	frames, err := s.frameWork(ctx)
	if err == nil && twists*frames > s.probeWork/4 && 2*(s.X.N-s.corank()) >= s.corank() {
		frames, err = s.probe(ctx, frames)
	}
	return groups + twists*frames + (2+glue/6)*siteWork(rank), err
}

// siteWork is that of the envelopes by which one site sifts the twists, and of the twists that it leaves.
func siteWork(rank int) float64 { return 5e6 + 50*latticeWork(rank) }

// probe counts the operations of X's own twist, which needs no class group. If they pass the
// budget it returns their geometric mean with the guess, which is far too high more often than not.
func (s *searcher) probe(ctx context.Context, guess float64) (float64, error) {
	quiet := *s.Problem
	quiet.Progress = nil
	s.Problem, s.budget, s.restBits = &quiet, s.probeWork, s.probeBits
	err := s.findFactors(ctx)
	if err == nil {
		err = s.siftTwists(ctx)
	}
	switch {
	case errors.Is(err, ErrOutOfReach):
		return guess, nil
	case errors.Is(err, errBudget), errors.Is(err, search.ErrMemory):
		return math.Sqrt(s.budget * max(guess, 10*s.budget)), nil
	}
	return s.spent, err
}

// classGroupWork is that of finding the twists of one factor.
func (s *searcher) classGroupWork(ctx context.Context, f []exact.Int) (float64, error) {
	const calls = 2e6
	if _, isOnly := s.ownTwist(f); isOnly || len(f) == 2 {
		return calls, nil
	}
	if spectrum.DiscriminantBits(f) > 20*float64(s.fieldBits) {
		return math.Inf(1), nil
	}
	// The order must not come from the cache, which would make the estimate depend on earlier searches.
	order, err := pari.NewOrder(ctx, exact.Bigs(f), exact.Bigs(estimatedPrimes))
	if err != nil {
		return 0, err
	}
	if order.Discriminant.BitLen() > s.fieldBits {
		return math.Inf(1), nil
	}
	return calls + s.selmer.Work(selmer.Field{Polynomial: f, Order: order}, s.NoGRH), nil
}

// twistCount takes the binary logarithm of the resultants of each simple factor with the
// rest of ψ. Their primes are some 2⁶ apiece, and one in three doubles the twists that survive.
func twistCount(glue float64) float64 { return 2 * math.Exp2(min(glue/18, 20+math.Log2(1+glue))) }

// frameWork guesses the search for frames in one twist. The candidates are about √Res(g, h), and
// m of them are chosen before the rank cuts. The rules and windows leave a root of that.
func (s *searcher) frameWork(ctx context.Context) (float64, error) {
	if len(s.rest) == 1 {
		return 0, nil
	}
	g, _ := poly.Divide(poly.Z, s.minimal, s.rest)
	resultant, err := pari.Resultant(ctx, exact.Bigs(g), exact.Bigs(s.rest))
	if err != nil {
		return 0, err
	}
	m, candidates := float64(s.corank()), 3+exact.FromBig(resultant).Abs().Log2()/2
	depth, free := 1+m/3, 0.0
	if s.hasSides {
		depth = 1 + m/6
	}
	if len(s.rest) > 2 {
		free = m * m / 8 * (1 + math.Log2(1+s.windows[1].radiusSquared.Float64()/(scale*scale))/2)
	}
	return 1e3 * math.Exp2(min(candidates*depth+free, 900)), nil
}
