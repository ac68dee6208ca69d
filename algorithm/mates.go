package algorithm

import (
	"context"
	"errors"
)

// Mates finds the mates of x. Every mate is checked exactly, and Result.Status says
// how far the list is proved to be whole.
//
// If the context ends, or the search meets ErrMemory or ErrOutOfReach, Mates returns
// that error together with a Result whose Status is Stopped. With any other error,
// such as a *MatrixError or a *RepeatedEigenvalueError, the Result is nil.
func Mates(ctx context.Context, x *Matrix, o Options) (*Result, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	ctx = o.configure(ctx)
	result, err := o.answer(ctx, x)
	if errors.Is(err, ErrMemory) && o.Workers > 1 && ctx.Err() == nil {
		// What several workers have found when memory runs out is a matter of chance.
		o.Workers = 1
		return o.answer(ctx, x)
	}
	return result, err
}

func (o Options) answer(ctx context.Context, x *Matrix) (result *Result, err error) {
	q := o.newQuestion()
	found, err := q.search(ctx, x)
	if err == nil {
		result, err = q.result(ctx, found)
	}
	if stop := stopReason(ctx, err); stop != nil {
		return q.salvage(ctx, found, stop)
	}
	return result, err
}

// search takes the route for the kind of question. A route that is stopped returns what
// it has found, with the error.
func (q *question) search(ctx context.Context, x *Matrix) (findings, error) {
	switch err := q.pose(ctx, x); {
	case err != nil:
		return findings{}, err
	case q.AnyField:
		return q.overAnyField(ctx)
	case q.repeated != nil:
		return q.bySwitching(ctx)
	case q.Prove && q.Level == 0:
		return q.withProof(ctx)
	}
	return q.withinBound(ctx)
}
