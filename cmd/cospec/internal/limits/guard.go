package limits

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
)

// Guard runs one call of the library within the limits. A panic becomes an
// error, so that it costs one record and not the batch.
func Guard[T any](ctx context.Context, l *Limits, call func(context.Context) (*T, error)) (*T, error) {
	return GuardFor(ctx, l, l.Timeout, call)
}

// GuardFor is Guard with another time limit, or none for 0.
func GuardFor[T any](ctx context.Context, l *Limits, limit flagtype.Duration, call func(context.Context) (*T, error)) (result *T, err error) {
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(limit))
		defer cancel()
	}
	ctx, stop := context.WithCancelCause(ctx)
	l.watch.enter(&stop)
	defer func() {
		l.watch.leave(&stop)
		if errors.Is(err, context.Canceled) && errors.Is(context.Cause(ctx), algorithm.ErrMemory) {
			err = algorithm.ErrMemory
		}
		stop(nil)
		if fault := recover(); fault != nil {
			result, err = nil, fmt.Errorf("panic: %v", fault)
		}
	}()
	return call(ctx)
}

// Share guards one of the calls that the workers of a batch make at once. The call
// gets o with one worker's share of the memory. If that is too little, it waits to
// have all of it and starts again, so that no answer depends on --jobs.
func Share[T any](ctx context.Context, l *Limits, o algorithm.Options, call func(context.Context, algorithm.Options) (*T, error)) (*T, error) {
	withOptions := func(ctx context.Context) (*T, error) { return call(ctx, o) }
	o.MaxMemory = l.SearchMemory() / int64(l.Jobs)
	l.turn.RLock()
	result, err := Guard(ctx, l, withOptions)
	l.turn.RUnlock()
	if l.Jobs == 1 || !errors.Is(err, algorithm.ErrMemory) {
		return result, err
	}
	o.Workers, o.MaxMemory = l.Jobs, l.SearchMemory()
	l.turn.Lock()
	defer l.turn.Unlock()
	return Guard(ctx, l, withOptions)
}
