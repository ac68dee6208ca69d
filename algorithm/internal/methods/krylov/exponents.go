package krylov

import (
	"context"
	"iter"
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
	l := newLifter(s.Problem, at)
	candidates := l.isotropicKernelVectors(ctx)
	for held := int64(0); ; {
		passed, bytes, err := s.sift(ctx, at, l, candidates)
		s.drop(held)
		if held = bytes; err != nil || len(passed) == 0 {
			return err
		}
		l.raise()
		candidates = l.contractiveIsotropicLifts(ctx, passed)
	}
}

// sift records in the place those candidates that pass Step 2c, as its next layer.
// It returns them with the memory that they hold.
func (s *solver) sift(ctx context.Context, at *place, l *lifter, candidates iter.Seq[generator]) ([]generator, int64, error) {
	const reportEvery = 1 << 12
	var passed []generator
	var held int64
	next, numerator := newLayer(l.ring, l.level)
	count := 0
	for g := range candidates {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		if count++; count%reportEvery == 0 {
			s.Report("Krylov spaces", int64(count), 0)
		}
		if !l.hasIsotropicLift(g) {
			continue
		}
		g.annihilator = l.leastAnnihilator(g)
		w, bytes := numerator(g.w), bytesOf(len(g.w))+bytesOf(len(g.annihilator))
		if err := s.proceed(ctx, bytes+bytesOf(len(w))); err != nil {
			return nil, 0, err
		}
		passed, next.numerators, held = append(passed, g), append(next.numerators, w), held+bytes
	}
	at.contractive = append(at.contractive, count)
	if len(passed) > 0 {
		at.layers = append(at.layers, next)
	}
	return passed, held, ctx.Err()
}
