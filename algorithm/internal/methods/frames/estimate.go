package frames

import (
	"context"
	"errors"
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/methods/frames/selmer"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// estimatedPrimes are those that an estimate looks at. The others seldom divide an index.
var estimatedPrimes = exact.Ints(2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31)

// Estimate returns the operations of Search, at about a nanosecond each, or +Inf if it is
// out of reach. It factors no integer and takes a few milliseconds. It is deterministic,
// and good to about a factor of 10 where the class groups dominate.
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
	frames, err := s.frameWork(ctx)
	return groups + twistCount(glue)*(frames+20*latticeWork(rank)), err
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
// rest of ψ. Their primes about double the twists that survive, and are some 2⁶ apiece.
func twistCount(glue float64) float64 { return 2 * math.Exp2(min(glue/12, 20+math.Log2(1+glue))) }

// frameWork is the search for frames in one twist. The candidates are about √Res(g, h), and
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
