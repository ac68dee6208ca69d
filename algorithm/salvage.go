package algorithm

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/cospec/cospec/pari"
)

// A search whose context has ended may check what it has found for salvageTime, a
// fraction of a second that a user hardly notices. The first salvageCount matrices of up
// to salvageSize rows are checked in any case, without their fields: a millisecond each.
const (
	salvageTime  = 400 * time.Millisecond
	salvageCount = 256
	salvageSize  = 100
)

// stopReason returns the error to report if err is a limit and not a failure.
func stopReason(ctx context.Context, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, ErrMemory) || errors.Is(err, pari.ErrMemory):
		return ErrMemory
	case errors.Is(err, ErrOutOfReach), ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx))):
		return err
	}
	return nil
}

// salvage reports what a stopped route has earned, and the further mates that it found.
// No clock has a say, unless the context has ended.
func (q *question) salvage(ctx context.Context, found findings, stop error) (*Result, error) {
	result := &Result{Status: Stopped, Level: q.Level, OutsideClass: q.x != nil && !q.filter.Holds(q.x)}
	var sure int
	if e := found.earned; e != nil {
		result.Proved, result.Mates = &e.Partial, e.mates
		found.conjugators, sure = slices.Concat(e.conjugators, found.conjugators), len(e.conjugators)
	}
	var err error
	if ctx.Err() == nil && sure < found.size() {
		err = q.salvageAll(ctx, found, result)
	}
	if ctx.Err() != nil && (err == nil || stopReason(ctx, err) != nil) {
		err = q.salvageBriefly(context.WithoutCancel(ctx), found, sure, result)
	}
	if err != nil && stopReason(ctx, err) == nil {
		return nil, err
	}
	return result, stop
}

// salvageBriefly checks more and more of the findings after the sure ones, until the time is up.
func (q *question) salvageBriefly(ctx context.Context, found findings, sure int, result *Result) (err error) {
	brief, cancel := context.WithTimeout(ctx, salvageTime)
	defer cancel()
	if len(found.matrices) > 0 && q.x.N <= salvageSize {
		mates, err := q.integerMates(ctx, found.first(len(found.conjugators)+salvageCount), false)
		if err != nil {
			return err
		}
		result.Mates = mates
	}
	for count := sure; count < found.size() && err == nil; {
		count = 4*count + 16
		err = q.salvageAll(brief, found.first(count), result)
	}
	if stopReason(brief, err) != nil {
		return nil
	}
	return err
}

// salvageAll gives the result the mates of the findings, if it can check them.
func (q *question) salvageAll(ctx context.Context, found findings, result *Result) (err error) {
	var mates []Mate
	if len(found.matrices) > 0 {
		mates, err = q.integerMates(ctx, found, true)
	} else {
		mates, err = q.mates(ctx, found.conjugators)
	}
	// A list cut short by memory holds the mates of a first part of the findings.
	if (err == nil || errors.Is(err, ErrMemory)) && len(mates) >= len(result.Mates) {
		result.Mates = mates
	}
	return err
}
