package pool

import (
	"context"
	"sync/atomic"
)

// Walk is Share for a sequence of tasks that every call walks past in the same order.
func (p *Pool) Walk(ctx context.Context, work func(context.Context, *Walker) error) error {
	var taken atomic.Int64
	return p.Share(ctx, func(ctx context.Context) error { return work(ctx, &Walker{taken: &taken}) })
}

// Walker is one call's place in the sequence.
type Walker struct {
	// Passed counts the tasks so far, the call's own and the others'.
	Passed int64
	// held is the number of the call's latest task, counted from 1, and taken that of all calls.
	held  int64
	taken *atomic.Int64
}

// Mine moves on to the next task, and reports whether it falls to this call. Each falls to just one.
func (w *Walker) Mine() bool {
	w.Passed++
	if w.held < w.Passed {
		w.held = w.taken.Add(1)
	}
	return w.held == w.Passed
}
