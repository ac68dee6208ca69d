package algorithm

import (
	"context"
	"errors"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/methods/frames"
	"github.com/cospec/cospec/algorithm/internal/methods/lattice"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
)

// frameProblem is a question as the frames take it. asked is the question that they answer.
func (q *question) frameProblem(ctx context.Context) (_ *frames.Problem, asked *question, err error) {
	if asked, err = q.asAdjacency(ctx); err != nil {
		return nil, nil, err
	}
	phi, _ := spectrum.OverZ(asked.phi)
	return &frames.Problem{X: asked.x, Phi: phi, Filter: asked.filter, NoGRH: q.NoGRH, Resources: q.resources}, asked, nil
}

func (q *question) estimateFrames(ctx context.Context) (float64, error) {
	p, _, err := q.frameProblem(ctx)
	if err != nil {
		return 0, err
	}
	return frames.Estimate(ctx, p)
}

// byFrames finds every integer mate by tight frames.
func (q *question) byFrames(ctx context.Context) (findings, error) {
	p, asked, err := q.frameProblem(ctx)
	if err != nil {
		return findings{}, err
	}
	outcome, err := frames.Search(ctx, p)
	found := findings{
		matrices: outcome.Matrices, claim: claim{status: Complete, assumesGRH: outcome.AssumesGRH},
		work: work{method: MethodFrames, lattices: outcome.Lattices, columns: outcome.Columns},
	}
	if asked != q {
		for i, adjacency := range found.matrices {
			found.matrices[i] = seidelOf(adjacency)
		}
	}
	return found, err
}

// byTwistsOverField finds, for an integer matrix, conjugators over K that give all integer
// mates. Among them is the simplest for each mate, so the mates are shown as by the lattice method.
func byTwistsOverField(ctx context.Context, p *search.Problem) (search.Outcome, error) {
	asked := *p
	asked.X = overIntegers(p.X)
	outcome, err := frames.Over(ctx, &asked)
	switch {
	case errors.Is(err, frames.ErrOnlyRational):
		return byLatticesOverQ(ctx, asked)
	case !errors.Is(err, frames.ErrOutOfReach):
		return outcome, err
	}
	if asked.X, err = widen(p.Field, p.X, p.Memory); err != nil {
		return search.Outcome{}, err
	}
	return lattice.Search(ctx, &asked)
}

// byLatticesOverQ returns the rational conjugators of an X over Z, written over the problem's field.
func byLatticesOverQ(ctx context.Context, p search.Problem) (_ search.Outcome, err error) {
	k := p.Field
	phi, _ := spectrum.OverZ(p.Phi)
	p.Field, p.Phi, p.Explain = field.Rationals(), slices.Collect(slices.Chunk(phi, 1)), false
	outcome, stop := lattice.Search(ctx, &p)
	for i, rational := range outcome.Conjugators {
		if outcome.Conjugators[i], err = widen(k, rational, p.Memory); err != nil {
			return search.Outcome{Conjugators: outcome.Conjugators[:i]}, err
		}
	}
	return outcome, stop
}
