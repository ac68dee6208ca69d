package limits

import (
	"context"
	"runtime/debug"
	"sync"
	"time"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/machine"
)

const (
	// leastWatched leaves room for the program and one PARI process, of about 25 MB
	// each. A lower limit binds only what the searches count.
	leastWatched = 100 << 20
	// fastestGrowth, in bytes a second, is above the rate at which a few cores touch new pages.
	fastestGrowth = 4 << 30
	// The wait between two looks stays between these. A look takes under a millisecond.
	shortestWait, longestWait = 10 * time.Millisecond, time.Second
)

// watch is the last guard of the memory. The searches count what they keep, and so
// stop at the same point in every run; it stops them when what they do not count
// would take the run, PARI's processes included, past the limit.
type watch struct {
	mu    sync.Mutex
	calls map[*context.CancelCauseFunc]struct{}
}

// enter puts a call under the watch, until leave.
func (w *watch) enter(stop *context.CancelCauseFunc) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.calls == nil {
		w.calls = map[*context.CancelCauseFunc]struct{}{}
	}
	w.calls[stop] = struct{}{}
}

func (w *watch) leave(stop *context.CancelCauseFunc) {
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.calls, stop)
}

// keep watches for as long as the process lives.
func (w *watch) keep(limit int64) {
	var gauge machine.Gauge
	highWater := max(limit, leastWatched) / 8 * 7
	for room := highWater; ; {
		time.Sleep(min(max(time.Duration(room/(fastestGrowth/1000))*time.Millisecond, shortestWait), longestWait))
		room = w.look(highWater, gauge.Resident, func() {
			algorithm.Release()
			debug.FreeOSMemory()
		})
	}
}

// look stops every call if the memory is above the mark even after tidying. It returns the room left.
func (w *watch) look(highWater int64, resident func() int64, tidy func()) int64 {
	room := highWater - resident()
	if room < 0 {
		tidy()
		room = highWater - resident()
	}
	if room < 0 {
		w.mu.Lock()
		defer w.mu.Unlock()
		for stop := range w.calls {
			(*stop)(algorithm.ErrMemory)
		}
	}
	return room
}
