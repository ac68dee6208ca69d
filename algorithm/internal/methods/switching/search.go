// Package switching finds the mates of any symmetric matrix over O_K, repeated
// eigenvalues allowed, by conjugators whose level divides a given integer ℓ.
//
// It lists the possible columns of ℓQ and grows frames from them depth first,
// visiting each frame once up to isomorphism. docs/level.md has the argument.
package switching

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// Search returns conjugators of x whose level divides the given one, the identity
// first, among them a simplest one of every class that the filter keeps. They
// are meant for classes.Sort with the same filter. When stopped by the context
// or the memory limit, it returns that error with the conjugators found so far.
func Search(ctx context.Context, k *field.Field, x *field.Matrix, level uint64, f classes.Filter, r search.Resources) ([]*field.Matrix, error) {
	return newProblem(k, x, f, r, tuned()).solve(ctx, level)
}

func (p *problem) solve(ctx context.Context, level uint64) ([]*field.Matrix, error) {
	defer p.memory.Close()
	conjugators := []*field.Matrix{p.k.Identity(p.n)}
	if level < 2 || p.isRigid() {
		return conjugators, nil
	}
	if level > maxLevel {
		return conjugators, search.ErrMemory
	}
	p.level, p.ring = int64(level), newRing(int64(level), p.maxRoot, p.n*p.r)
	if err := p.listValues(ctx); err != nil {
		return conjugators, err
	}
	if err := p.listPowers(ctx); err != nil {
		return conjugators, err
	}
	candidates, err := p.candidates(ctx)
	if err != nil || len(candidates) == 0 {
		return conjugators, err
	}
	witnesses, err := p.walkFrames(ctx, candidates)
	for _, found := range witnesses {
		if len(found.columns) > 0 {
			conjugators = append(conjugators, p.conjugator(found.columns))
		}
	}
	return conjugators, err
}
