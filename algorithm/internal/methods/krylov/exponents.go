package krylov

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/internal/exact"
)

// boundExponent is Steps 2b and 2c. It finds 𝕎(1), 𝕎(2), … until one is empty,
// once for each orbit of primes.
func (s *solver) boundExponent(ctx context.Context, at *place) error {
	conjugate, sigma, err := s.conjugateOf(ctx, at)
	switch {
	case err != nil:
	case conjugate != nil:
		err = s.transport(ctx, conjugate, at, sigma)
	default:
		err = s.climb(ctx, at)
	}
	if err == nil {
		s.bounded = append(s.bounded, at)
	}
	return err
}

// climb lifts only the vectors that passed Step 2c. That loses nothing: a lift
// that is isotropic modulo P²ᵉ⁺² is so modulo P²ᵉ, so 𝕎(e+1) reduces into 𝕎(e).
func (s *solver) climb(ctx context.Context, at *place) error {
	l := newLifter(s, at)
	found := newSieve(l)
	err := l.isotropicKernelVectors(ctx, found.sift)
	for err == nil {
		at.contractive = append(at.contractive, int(found.count.Load()))
		if len(found.passed) == 0 {
			break
		}
		at.layers = append(at.layers, found.layer)
		l.raise()
		below := found
		found = newSieve(l)
		err = s.cores.If(len(below.passed) > s.sharedParents).Each(ctx, int64(len(below.passed)), func(ctx context.Context, i int64) error {
			return l.contractiveIsotropicLifts(ctx, below.passed[i], found.sift)
		})
		s.memory.Release(below.bytes)
	}
	return err
}

// sieve collects the vectors of 𝕎(e), which workers may bring in any order.
type sieve struct {
	*lifter
	numerator func(dvr.Vector) []exact.Int
	// count is the number of candidates.
	count atomic.Int64

	mutex  sync.Mutex
	passed []generator
	bytes  int64 // that passed holds
	layer  layer
}

func newSieve(l *lifter) *sieve {
	s := &sieve{lifter: l}
	s.layer, s.numerator = newLayer(l.ring, l.exponent)
	return s
}

// sift keeps a candidate, with its Q_e, if it passes Step 2c.
func (s *sieve) sift(ctx context.Context, g generator) error {
	const reportEvery = 1 << 9
	if count := s.count.Add(1); count%reportEvery == 0 {
		s.Report("Krylov spaces", count, 0)
	}
	if !s.hasIsotropicLift(g) {
		return ctx.Err()
	}
	g.annihilator = s.leastAnnihilator(g)
	w, bytes := s.numerator(g.w), bytesOf(len(g.w))+bytesOf(len(g.annihilator))
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.passed, s.layer.numerators = append(s.passed, g), append(s.layer.numerators, w)
	s.bytes += bytes
	return s.proceed(ctx, bytes+bytesOf(len(w)))
}
