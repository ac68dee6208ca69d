package algorithm

import (
	"context"
	"errors"
	"time"

	"github.com/cospec/cospec/pari"
)

// salvageTime is how long a stopped search may take to check what it has found.
const salvageTime = 400 * time.Millisecond

// stopReason returns the error to report if err is a limit and not a failure.
func stopReason(ctx context.Context, err error) error {
	switch {
	case errors.Is(err, ErrMemory) || errors.Is(err, pari.ErrMemory):
		return ErrMemory
	case errors.Is(err, ErrOutOfReach), ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx))):
		return err
	}
	return nil
}

// salvage reports the mates of a stopped search: as many as can be checked quickly.
func (j *job) salvage(ctx context.Context, stop error) (*Result, error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), salvageTime)
	defer cancel()
	result := &Result{Status: Stopped, Level: j.options.Level}
	var err error
	keep := func(mates []Mate, failure error) {
		if err = failure; err == nil {
			result.Mates = mates
		}
	}
	all := j.outcome.Conjugators
	for count := 0; count < len(all) && err == nil; {
		count = min(4*count+16, len(all))
		keep(j.mates(ctx, all[:count]))
	}
	if len(j.twisted) > 0 && err == nil {
		keep(j.integerMates(ctx))
	}
	if err != nil && stopReason(ctx, err) == nil {
		return nil, err
	}
	return result, stop
}
