package pool

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"testing"
)

func TestNestedWorkKeepsToItsCores(t *testing.T) {
	for _, cores := range []int{1, 2, 5} {
		p := New(cores)
		var running, excess, sum atomic.Int64
		err := p.Each(t.Context(), 7, func(ctx context.Context, i int64) error {
			return p.Each(ctx, 100, func(_ context.Context, j int64) error {
				if running.Add(1) > int64(cores) {
					excess.Add(1)
				}
				runtime.Gosched()
				running.Add(-1)
				sum.Add(100*i + j)
				return nil
			})
		})
		if err != nil || excess.Load() > 0 || sum.Load() != 699*700/2 {
			t.Errorf("%d cores: sum %d, %d tasks too many (%v)", cores, sum.Load(), excess.Load(), err)
		}
	}
}

// The two inner tasks wait for each other, so they end only if the idle core joins in.
func TestAnIdleCoreJoinsTheLastTask(t *testing.T) {
	p, meeting, failure := New(2), make(chan bool), errors.New("met")
	err := p.Each(t.Context(), 2, func(ctx context.Context, i int64) error {
		return p.Each(ctx, 2*i, func(context.Context, int64) error {
			select {
			case meeting <- true:
			case <-meeting:
			}
			return failure
		})
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}
