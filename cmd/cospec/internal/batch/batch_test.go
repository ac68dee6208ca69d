package batch

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cospec/cospec/internal/testkit"
)

// counting is a pipeline that copies 0, 1, …, n−1 to *emitted.
func counting(n, jobs int, read *atomic.Int64, emitted *[]int) Pipeline[int, int] {
	return Pipeline[int, int]{
		Jobs: jobs,
		Next: func() (int, int, error) {
			if read.Load() == int64(n) {
				return 0, 0, io.EOF
			}
			return int(read.Add(1) - 1), 0, nil
		},
		Work:  func(_ context.Context, i, _ int) (int, int) { return i, 0 },
		Emit:  func(i int) error { *emitted = append(*emitted, i); return nil },
		Flush: func() error { return nil },
	}
}

func checkPrefix(t *testing.T, emitted []int, n int) {
	t.Helper()
	for i, got := range emitted {
		if got != i {
			t.Fatalf("output %d is %d", i, got)
		}
	}
	if len(emitted) != n {
		t.Fatalf("%d outputs, want %d", len(emitted), n)
	}
}

func TestOrderIsKept(t *testing.T) {
	random := testkit.Random(1)
	for trial := range 40 * testkit.Effort() {
		synctest.Test(t, func(t *testing.T) {
			delays := random.Perm(trial % 40 * trial % 40 * 100)
			var emitted []int
			p := counting(len(delays), 1+trial%7, new(atomic.Int64), &emitted)
			p.Work = func(_ context.Context, i, _ int) (int, int) {
				time.Sleep(time.Duration(delays[i]))
				return i, delays[i] << 14
			}
			if err := p.Run(t.Context()); err != nil {
				t.Fatal(err)
			}
			checkPrefix(t, emitted, len(delays))
		})
	}
}

func TestASlowInputHoldsUpNoOtherWithinBoundedMemory(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const n, size = 20000, 1 << 14
		var read, worked atomic.Int64
		var emitted []int
		p := counting(n, 2, &read, &emitted)
		p.Work = func(_ context.Context, i, _ int) (int, int) {
			if i == 0 {
				time.Sleep(time.Minute)
				if w, r := worked.Load(), read.Load(); w < maxHeld/size/2 || w > maxHeld/size || r-w > readAhead/overhead+2 {
					t.Errorf("behind a slow input, %d were read and %d worked on", r, w)
				}
			}
			worked.Add(1)
			return i, size
		}
		if err := p.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		checkPrefix(t, emitted, n)
	})
}

func TestOutputIsPrompt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var emitted []int
		var flushed atomic.Int64
		typed := make(chan int, 2)
		p := counting(0, 4, nil, &emitted)
		p.Next = func() (int, int, error) {
			if i, ok := <-typed; ok {
				return i, 0, nil
			}
			return 0, 0, io.EOF
		}
		p.Work = func(_ context.Context, i, cores int) (int, int) {
			if i == 0 && cores != 4 {
				t.Errorf("a lone input is offered %d cores of 4", cores)
			}
			time.Sleep([]time.Duration{0, time.Millisecond, time.Hour}[i])
			return i, 0
		}
		p.Flush = func() error { flushed.Store(int64(len(emitted))); return nil }
		go func() {
			defer close(typed)
			typed <- 0
			if synctest.Wait(); flushed.Load() != 1 {
				t.Error("an answer waits for the next input")
			}
			typed <- 1
			typed <- 2
			if time.Sleep(2 * flushPeriod); flushed.Load() != 2 {
				t.Error("an answer waits for a slow search")
			}
		}()
		if err := p.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
	})
}

func TestInterruptedWorkIsNeverEmitted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var emitted, flushed []int
		p := counting(100, 3, new(atomic.Int64), &emitted)
		p.Work = func(ctx context.Context, i, _ int) (int, int) {
			switch i {
			case 10:
				<-ctx.Done()
			case 11:
				time.Sleep(time.Hour) // deaf to the interrupt
			}
			return i, 0
		}
		p.Flush = func() error { flushed = slices.Clone(emitted); return nil }
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		defer cancel()
		begin := time.Now()
		if err := p.Run(ctx); !errors.Is(err, context.DeadlineExceeded) || time.Since(begin) > time.Second {
			t.Errorf("got %v after %v", err, time.Since(begin))
		}
		time.Sleep(2 * time.Hour)
		checkPrefix(t, flushed, 10)
		checkPrefix(t, emitted, 10)
	})
}

func TestFailuresEndTheRun(t *testing.T) {
	failure := errors.New("failure")
	var emitted []int
	p := counting(50, 3, new(atomic.Int64), &emitted)
	next := p.Next
	p.Next = func() (int, int, error) {
		if i, size, err := next(); err == nil {
			return i, size, nil
		}
		return 0, 0, failure
	}
	if err := p.Run(t.Context()); !errors.Is(err, failure) {
		t.Errorf("a failure to read gave %v", err)
	}
	checkPrefix(t, emitted, 50)

	p = counting(-1, 3, new(atomic.Int64), &emitted)
	p.Emit = func(int) error { return failure }
	if err := p.Run(t.Context()); !errors.Is(err, failure) {
		t.Errorf("a failure to write gave %v", err)
	}
}

func TestInputsInFlightKeepToTheBudget(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const n, size = 40, 1 << 20
		for budget, want := range map[int]int64{0: 16, 1: 1, 7 * size / 2: 3} {
			var emitted []int
			var busy, most atomic.Int64
			p := counting(n, 16, new(atomic.Int64), &emitted)
			next := p.Next
			p.Budget = budget
			p.Next = func() (int, int, error) { i, _, err := next(); return i, size, err }
			p.Work = func(_ context.Context, i, _ int) (int, int) {
				busy.Add(1)
				defer busy.Add(-1)
				time.Sleep(time.Second + time.Duration(i))
				most.Store(max(most.Load(), busy.Load()))
				return i, 0
			}
			if err := p.Run(t.Context()); err != nil || most.Load() != want {
				t.Errorf("budget %d: %d inputs at once, want %d (%v)", budget, most.Load(), want, err)
			}
			checkPrefix(t, emitted, n)
		}
	})
}
