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

func (o Options) answer(ctx context.Context, x *Matrix) (*Result, error) {
	q := o.newQuestion()
	var found findings
	err := q.pose(ctx, x)
	if err == nil {
		found, err = q.route()(ctx, q)
	}
	var result *Result
	if err == nil {
		result, err = q.result(ctx, found)
	}
	if stop := stopReason(ctx, err); stop != nil {
		return q.salvage(ctx, found, stop)
	}
	return result, err
}

// A route answers one kind of question. When it is stopped it returns what it has
// found, with the error.
type route func(context.Context, *question) (findings, error)

func (q *question) route() route {
	switch {
	case q.AnyField:
		return overAnyField
	case q.repeated != nil:
		return bySwitching
	case q.Prove && q.Level == 0:
		return withProof
	}
	return withinBound
}
