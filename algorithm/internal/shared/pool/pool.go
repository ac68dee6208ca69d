// Package pool lets nested parts of one search share a fixed number of cores.
package pool

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// Pool holds a token for each idle core. The goroutine that makes it holds the first. A
// nil Pool is one core.
type Pool struct{ idle chan struct{} }

// New returns a pool of that many cores.
func New(workers int) *Pool {
	if workers < 2 {
		return nil
	}
	p := &Pool{make(chan struct{}, workers)}
	for range workers - 1 {
		p.idle <- struct{}{}
	}
	return p
}

// If returns the pool, or one core if the work is too short to share.
func (p *Pool) If(long bool) *Pool {
	if long {
		return p
	}
	return nil
}

// Share calls work, and calls it again on each core that falls idle before a call returns.
// So the calls must draw on one supply of tasks, and return when it is empty.
func (p *Pool) Share(ctx context.Context, work func(context.Context) error) error {
	if p == nil {
		return work(ctx)
	}
	var started atomic.Bool
	empty := make(chan struct{})
	finish := sync.OnceFunc(func() { close(empty) })
	// The first call takes over the caller's token.
	defer func() { <-p.idle }()
	return search.Resources{Workers: cap(p.idle)}.Parallel(ctx, func(ctx context.Context) error {
		if started.Swap(true) {
			select {
			case <-p.idle:
			case <-empty:
				return nil
			}
		}
		defer func() { p.idle <- struct{}{} }()
		defer finish()
		return work(ctx)
	})
}

// Each calls task for 0, 1, …, count − 1, and starts them in that order.
func (p *Pool) Each(ctx context.Context, count int64, task func(ctx context.Context, i int64) error) error {
	var taken atomic.Int64
	return p.If(count > 1).Share(ctx, func(ctx context.Context) error {
		for ctx.Err() == nil {
			i := taken.Add(1) - 1
			if i >= count {
				return nil
			}
			if err := task(ctx, i); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
}
