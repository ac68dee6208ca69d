package limits

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/record"
)

func TestACallThatOutgrowsItsShareGetsAll(t *testing.T) {
	l := &Limits{Jobs: 4, Memory: 800}
	for need, want := range map[int64][]int64{100: {100}, 101: {100, 400}, 401: {100, 400}} {
		var offered []int64
		_, err := Share(t.Context(), l, algorithm.Options{}, func(_ context.Context, o algorithm.Options) (*int, error) {
			offered = append(offered, o.MaxMemory)
			if o.MaxMemory < need {
				return nil, algorithm.ErrMemory
			}
			return nil, nil
		})
		if !slices.Equal(offered, want) || errors.Is(err, algorithm.ErrMemory) != (need > 400) {
			t.Errorf("a call that needs %d was offered %v, and ended with %v", need, offered, err)
		}
	}
}

func TestTheWatchStopsACallOnlyIfTidyingDoesNotHelp(t *testing.T) {
	for _, c := range []struct {
		live, garbage int64
		want          record.Cause
	}{{50, 0, ""}, {50, 100, ""}, {150, 0, record.CauseMemory}} {
		l := &Limits{Jobs: 1}
		_, err := Guard(t.Context(), l, func(ctx context.Context) (*int, error) {
			l.watch.look(100, func() int64 { return c.live + c.garbage }, func() { c.garbage = 0 })
			return nil, ctx.Err()
		})
		if cause, _ := l.Stopped(err); cause != c.want || len(l.watch.calls) > 0 {
			t.Errorf("%+v: got %v, with %d calls still watched", c, err, len(l.watch.calls))
		}
	}
}
