package algorithm

import (
	"cmp"
	"context"
	"errors"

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
func (q *question) byTwistsOverField(ctx context.Context, p *search.Problem) (search.Outcome, error) {
	rational := q.overQ()
	p.X = rational.x
	outcome, err := frames.Over(ctx, p)
	switch {
	case errors.Is(err, frames.ErrOnlyRational):
		p.Field, p.Phi = rational.k, rational.phi
		outcome, stop := lattice.Search(ctx, p)
		outcome.Places = nil // those of Q, not of the field
		outcome.Conjugators, err = q.widenAll(outcome.Conjugators)
		return outcome, cmp.Or(err, stop)
	case !errors.Is(err, frames.ErrOutOfReach):
		return outcome, err
	}
	if p.X, err = widen(q.k, q.x, p.Memory); err != nil {
		return search.Outcome{}, err
	}
	return lattice.Search(ctx, p)
}

// widenAll writes rational conjugators over the field: all, or with an error those that fit.
func (q *question) widenAll(conjugators []*field.Matrix) (_ []*field.Matrix, err error) {
	for i, rational := range conjugators {
		if conjugators[i], err = widen(q.k, rational, q.resources.Memory); err != nil {
			return conjugators[:i], err
		}
	}
	return conjugators, nil
}
