package algorithm

import (
	"context"
	"math"

	"github.com/cospec/cospec/algorithm/internal/methods/lattice"
	"github.com/cospec/cospec/algorithm/internal/methods/twists"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
)

// reachBits bounds the Δ that the twists try to factor, apart from the part that the
// fixed effort finds.
const reachBits = 400

func (q *question) estimateFrames(ctx context.Context) (float64, error) {
	phi, _ := spectrum.OverZ(q.phi)
	if simple, err := spectrum.IsSquareFree(ctx, q.k, q.phi); err != nil || !simple || spectrum.DiscriminantBits(phi) > 2*reachBits {
		return math.Inf(1), err
	}
	return 1e8 * math.Exp2(float64(q.x.N-10)), nil
}

func (q *question) byFrames(ctx context.Context) (findings, error) {
	if operations, err := q.estimateFrames(ctx); err != nil {
		return findings{}, err
	} else if math.IsInf(operations, 1) {
		return findings{}, ErrOutOfReach
	}
	d, err := q.factorDiscriminant(ctx, q.phi)
	if err != nil {
		return findings{}, err
	}
	if d.Rest.BitLen() > reachBits {
		return findings{}, ErrOutOfReach
	}
	if err := d.Finish(ctx); err != nil {
		return findings{}, err
	}
	outcome, stop := twists.Search(ctx, &search.Problem{Field: q.k, X: q.x, Phi: q.phi, Primes: d.Suspects(), Resources: q.resources}, q.NoGRH)
	found := findings{
		matrices: outcome.Matrices, claim: claim{status: Complete, assumesGRH: outcome.AssumesGRH},
		work: work{method: MethodFrames, lattices: outcome.Lattices, columns: outcome.Columns},
	}
	if q.Generalized {
		found.matrices = nil
		for _, y := range outcome.Matrices {
			pinned, err := classes.Pinned(ctx, q.x, y, q.filter)
			if found.matrices = append(found.matrices, pinned...); err != nil {
				return found, err
			}
		}
	}
	return found, stop
}

func byTwistsOverField(ctx context.Context, p *search.Problem) (_ search.Outcome, err error) {
	if p.X, err = widen(p.Field, p.X, p.Memory); err != nil {
		return search.Outcome{}, err
	}
	return lattice.Search(ctx, p)
}
