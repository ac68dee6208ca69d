package algorithm

import (
	"context"
	"errors"
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/methods/rows"
)

// The choice of a method over any field counts operations, of about a nanosecond each,
// and never seconds. So it is the same on every machine and for any workers.
const (
	// glance is what the row search may spend before anything is estimated: about what
	// the two estimates cost. Most graphs on 9 vertices need less.
	glance = 3e7
	// unconditional is what it may spend on up to smallSize vertices though the frames
	// would be faster, to give a proof with no class group.
	unconditional = 2e9
	smallSize     = 10
	// slack is the factor by which its estimate may be too low.
	slack = 4
	// reach is a core-year, and a thousand times what the hardest graphs that it has
	// finished were estimated at.
	reach = 3e16
)

// overAnyField is the route for every integer mate.
func overAnyField(ctx context.Context, q *question) (findings, error) {
	found, err := q.searchAnyField(ctx)
	if err == nil && q.CrossCheck {
		err = q.checkAnyField(ctx, found)
	}
	if ctx.Err() == nil && stopReason(ctx, err) != nil {
		var failure error
		if found.earned, failure = q.earnOverQ(ctx); failure != nil && !errors.Is(stopReason(ctx, failure), ErrMemory) {
			err = failure
		}
	}
	return found, err
}

// searchAnyField chooses a method and runs it.
func (q *question) searchAnyField(ctx context.Context) (findings, error) {
	switch q.Method {
	case MethodRows:
		return q.byRows(ctx, 0)
	case MethodFrames, MethodLattice:
		return q.byFrames(ctx)
	}
	if q.Generalized {
		if found, applies, err := q.byWalks(ctx, false); applies || err != nil {
			return found, err
		}
	}
	if found, err := q.byRows(ctx, glance); !isBeyondRows(err) {
		return found, err
	}
	ofRows, ofFrames, err := q.estimates(ctx)
	if err != nil {
		return findings{}, err
	}
	allowance := ofFrames
	if q.x.N <= smallSize {
		allowance = max(allowance, unconditional)
	}
	if ofFrames <= reach && ofRows <= allowance {
		found, err := q.withHeadStart(ctx, ofRows, func() (findings, error) { return q.byRows(ctx, int64(slack*allowance)) })
		if !isBeyondRows(err) {
			return found, err
		}
	}
	if ofFrames <= reach {
		found, err := q.withHeadStart(ctx, ofFrames, func() (findings, error) { return q.byFrames(ctx) })
		if !errors.Is(err, ErrOutOfReach) {
			return found, err
		}
	}
	if ofRows <= reach {
		return q.withHeadStart(ctx, ofRows, func() (findings, error) { return q.byRows(ctx, 0) })
	}
	return findings{}, ErrOutOfReach
}

func isBeyondRows(err error) bool {
	return errors.Is(err, rows.ErrBudget) || errors.Is(err, ErrOutOfReach)
}

// estimates returns the operations of the row search and of the frames; +Inf for one
// that does not apply.
func (q *question) estimates(ctx context.Context) (ofRows, ofFrames float64, err error) {
	q.resources.Report("choosing a method", 0, 0)
	if ofFrames, err = q.estimateFrames(ctx); err != nil {
		return 0, 0, err
	}
	// The estimate of the rows costs up to probeCost itself, and they have had their glance.
	const probeCost = 3e8
	if ofFrames < probeCost && q.x.N > smallSize {
		return math.Inf(1), ofFrames, nil
	}
	ofRows, err = q.estimateRows(ctx)
	return ofRows, ofFrames, err
}

// checkAnyField compares the findings with those of a second method, on PARI's
// arithmetic, if one is within reach.
func (q *question) checkAnyField(ctx context.Context, first findings) error {
	ctx = arithmetic.WithPARI(ctx)
	estimate, search := q.estimateRows, func(ctx context.Context) (findings, error) { return q.byRows(ctx, 0) }
	if first.method == MethodRows || first.method != MethodFrames && q.x.N > smallSize {
		estimate, search = q.estimateFrames, q.byFrames
	}
	if operations, err := estimate(ctx); err != nil || operations > reach {
		return err
	}
	second, err := search(ctx)
	if errors.Is(err, ErrOutOfReach) {
		return nil
	} else if err != nil {
		return err
	}
	return q.checkIntegerMates(ctx, first, second)
}
