package krylov

import (
	"cmp"
	"context"
	"iter"

	"github.com/cospec/cospec/algorithm/internal/shared/search"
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
	candidates := l.isotropicKernelVectors(ctx)
	for held := int64(0); ; {
		passed, bytes, err := s.sift(ctx, at, l, candidates)
		s.memory.Release(held)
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
	var passed []generator
	var held int64
	next, numerator := newLayer(l.ring, l.exponent)
	count := 0
	for batch := range batches(candidates, s.batchVectors) {
		count += len(batch)
		if err := s.judge(ctx, l, batch, count); err != nil {
			return nil, 0, err
		}
		for _, g := range batch {
			if g.w == nil {
				continue
			}
			w, bytes := numerator(g.w), bytesOf(len(g.w))+bytesOf(len(g.annihilator))
			if err := s.proceed(ctx, bytes+bytesOf(len(w))); err != nil {
				return nil, 0, err
			}
			passed, next.numerators, held = append(passed, g), append(next.numerators, w), held+bytes
		}
	}
	at.contractive = append(at.contractive, count)
	if len(passed) > 0 {
		at.layers = append(at.layers, next)
	}
	return passed, held, cmp.Or(l.failure, ctx.Err())
}

// judge clears the candidates that fail Step 2c, and gives the others their Q_e.
func (s *solver) judge(ctx context.Context, l *lifter, batch []generator, count int) error {
	var tickets search.Tickets
	work := func(ctx context.Context) error {
		tasks := tickets.Holder()
		for i := 0; i < len(batch) && ctx.Err() == nil; i++ {
			switch {
			case !tasks.Mine():
			case l.hasIsotropicLift(batch[i]):
				batch[i].annihilator = l.leastAnnihilator(batch[i])
			default:
				batch[i] = generator{}
			}
		}
		return ctx.Err()
	}
	if len(batch) < s.batchVectors {
		return work(ctx)
	}
	s.Report("Krylov spaces", int64(count), 0)
	return s.Parallel(ctx, work)
}

// batches yields the candidates in one slice, that many at a time.
func batches(candidates iter.Seq[generator], size int) iter.Seq[[]generator] {
	return func(yield func([]generator) bool) {
		var batch []generator
		for g := range candidates {
			if len(batch) == size {
				if !yield(batch) {
					return
				}
				batch = batch[:0]
			}
			batch = append(batch, g)
		}
		yield(batch)
	}
}
