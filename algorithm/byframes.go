package algorithm

import (
	"context"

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
	if err == nil {
		err = q.checkOwnClass(ctx, found.matrices)
	}
	return found, err
}

func byTwistsOverField(ctx context.Context, p *search.Problem) (_ search.Outcome, err error) {
	if p.X, err = widen(p.Field, p.X, p.Memory); err != nil {
		return search.Outcome{}, err
	}
	return lattice.Search(ctx, p)
}
