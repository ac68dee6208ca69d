// Package batch maps a stream of inputs to outputs on several cores, in order
// and in bounded memory.
//
// Inputs wait in one linked queue. Workers claim them one at a time, so a slow
// input holds up no other, and whichever worker finishes the oldest writes out
// all that is ready. The reader sleeps until the queue is half empty. So in the
// steady state an input costs two brief locks, and wakes no goroutine.
package batch

import (
	"context"
	"errors"
	"io"
	"sync"
	"time"
)

const (
	// readAhead bounds the bytes of the inputs that wait, once each worker has one.
	readAhead = 1 << 19
	// maxHeld bounds the bytes of the outputs that wait for an earlier one.
	maxHeld = 32 << 20
	// overhead is what an input or output is taken to cost beyond its stated size.
	overhead = 256

	flushPeriod = 100 * time.Millisecond
	// grace is how long a stopped run waits for its workers to clean up.
	grace = 400 * time.Millisecond
)

// Pipeline describes a batch. Sizes are estimates in bytes.
type Pipeline[In, Out any] struct {
	Jobs int
	// Budget, if not 0, bounds the sizes of the inputs that wait or are worked on. A
	// larger input is worked on alone.
	Budget int
	// Next returns an input with its size, or io.EOF. It may block.
	Next func() (In, int, error)
	// Work returns an output with its size. It may use that many cores, which is
	// more than one when few inputs wait.
	Work func(ctx context.Context, in In, cores int) (Out, int)
	// Emit takes the outputs in order. Flush follows within flushPeriod, and at
	// once when no input is left in flight. The two never run at the same time.
	Emit  func(Out) error
	Flush func() error
}

type job[In, Out any] struct {
	in   In
	out  Out
	size int
	done bool
	next *job[In, Out]
}

type run[In, Out any] struct {
	Pipeline[In, Out]
	stop context.CancelCauseFunc

	mu                          sync.Mutex
	hasWork, hasRoom, hasBudget sync.Cond
	oldest, unclaimed, newest   *job[In, Out]
	waiting, waitingBytes       int
	admittedBytes, heldBytes    int
	emitting                    bool
	inputEnd                    error

	output sync.Mutex
}

// Run returns when every output is emitted and flushed, when a callback fails,
// or when ctx ends. Work that ctx cut short is never emitted, and neither Emit
// nor Flush is called after Run returns. A blocked Next is left behind.
func (p Pipeline[In, Out]) Run(parent context.Context) error {
	ctx, stop := context.WithCancelCause(parent)
	defer stop(nil)
	r := &run[In, Out]{Pipeline: p, stop: stop}
	r.hasWork.L, r.hasRoom.L, r.hasBudget.L = &r.mu, &r.mu, &r.mu
	context.AfterFunc(ctx, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.hasWork.Broadcast()
		r.hasRoom.Broadcast()
		r.hasBudget.Broadcast()
	})

	go r.read(ctx)
	var workers sync.WaitGroup
	for range p.Jobs {
		workers.Go(func() { r.work(ctx) })
	}
	finished := make(chan struct{})
	go func() {
		workers.Wait()
		close(finished)
	}()
	r.supervise(ctx, finished)

	r.output.Lock()
	defer r.output.Unlock()
	if err := p.Flush(); err != nil {
		return err
	}
	if parent.Err() != nil {
		return parent.Err()
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if errors.Is(r.inputEnd, io.EOF) {
		return nil
	}
	return r.inputEnd
}

func (r *run[In, Out]) supervise(ctx context.Context, finished <-chan struct{}) {
	ticker := time.NewTicker(flushPeriod)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			r.write(ctx, nil, true)
		case <-finished:
			return
		case <-ctx.Done():
			select {
			case <-finished:
			case <-time.After(grace):
			}
			return
		}
	}
}

func (r *run[In, Out]) read(ctx context.Context) {
	for ctx.Err() == nil {
		in, size, err := r.Next()
		if err != nil {
			r.mu.Lock()
			r.inputEnd = err
			r.hasWork.Broadcast()
			r.mu.Unlock()
			return
		}
		r.enqueue(ctx, &job[In, Out]{in: in, size: size + overhead})
	}
}

func (r *run[In, Out]) enqueue(ctx context.Context, j *job[In, Out]) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for r.Budget > 0 && r.admittedBytes > 0 && r.admittedBytes+j.size > r.Budget && ctx.Err() == nil {
		r.hasBudget.Wait()
	}
	r.admittedBytes += j.size
	if r.oldest == nil {
		r.oldest = j
	} else {
		r.newest.next = j
	}
	if r.newest = j; r.unclaimed == nil {
		r.unclaimed = j
	}
	r.waiting++
	r.waitingBytes += j.size
	r.hasWork.Signal()
	for r.waitingBytes > readAhead && r.waiting > r.Jobs && ctx.Err() == nil {
		r.hasRoom.Wait()
	}
}

func (r *run[In, Out]) work(ctx context.Context) {
	// A context of its own keeps the timers of Work off a lock that all share.
	own, cancel := context.WithCancel(ctx)
	defer cancel()
	r.mu.Lock()
	defer r.mu.Unlock()
	for j := r.claim(ctx); j != nil; j = r.claim(ctx) {
		in, cores := j.in, max(1, r.Jobs/(r.waiting+1))
		j.in = *new(In)
		r.mu.Unlock()
		out, size := r.Work(own, in, cores)
		r.mu.Lock()
		if ctx.Err() != nil {
			return
		}
		r.admittedBytes -= j.size
		r.hasBudget.Signal()
		j.out, j.size, j.done = out, size+overhead, true
		r.heldBytes += j.size
		r.emitReady(ctx)
	}
}

// claim returns the next job, or nil when there will be none. Waiting for held
// outputs cannot deadlock: they wait for an older job, which is already claimed.
func (r *run[In, Out]) claim(ctx context.Context) *job[In, Out] {
	for r.unclaimed == nil || r.heldBytes > maxHeld {
		if ctx.Err() != nil || r.unclaimed == nil && r.inputEnd != nil {
			return nil
		}
		r.hasWork.Wait()
	}
	j := r.unclaimed
	r.unclaimed = j.next
	r.waiting--
	r.waitingBytes -= j.size
	if r.waitingBytes <= readAhead/2 || r.waiting <= r.Jobs {
		r.hasRoom.Signal()
	}
	return j
}

func (r *run[In, Out]) emitReady(ctx context.Context) {
	if r.emitting {
		return
	}
	r.emitting = true
	for r.oldest != nil && r.oldest.done {
		j := r.oldest
		r.oldest = j.next
		idle := r.oldest == nil
		r.mu.Unlock()
		r.write(ctx, j, idle)
		r.mu.Lock()
		if r.heldBytes > maxHeld && r.heldBytes-j.size <= maxHeld {
			r.hasWork.Broadcast()
		}
		r.heldBytes -= j.size
	}
	r.emitting = false
}

// write emits j, if it is not nil, and flushes if asked.
func (r *run[In, Out]) write(ctx context.Context, j *job[In, Out], flush bool) {
	r.output.Lock()
	defer r.output.Unlock()
	if ctx.Err() != nil {
		return
	}
	var err error
	if j != nil {
		err = r.Emit(j.out)
	}
	if err == nil && flush {
		err = r.Flush()
	}
	if err != nil {
		r.stop(err)
	}
}
