package progress

import (
	"context"
	"sync"
	"time"
)

// stage is a long step of one search.
type stage struct {
	name        string
	done, total int64
	begin       time.Time
}

// Tracker follows the stages of one search. Its methods are safe for concurrent use.
type Tracker struct {
	mu    sync.Mutex
	stage stage
}

// Stage reports on a step of the search; total is 0 when unknown. The empty name ends it.
func (t *Tracker) Stage(name string, done, total int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if name != t.stage.name || total != t.stage.total && name != estimatedStage {
		t.stage.begin = time.Now()
	}
	t.stage.name, t.stage.done, t.stage.total = name, done, total
}

// Until returns a Stage that stays where the search was when ctx ended, and not in the
// tidying that follows. It passes every report on to next, unless that is nil.
func (t *Tracker) Until(ctx context.Context, next func(string, int64, int64)) func(string, int64, int64) {
	return func(name string, done, total int64) {
		if ctx.Err() == nil {
			t.Stage(name, done, total)
		}
		if next != nil {
			next(name, done, total)
		}
	}
}

func (t *Tracker) current() stage {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.stage
}

// Outlook tells how much of the present stage is left, or is "" if that is not known.
func (t *Tracker) Outlook() string {
	now := t.current()
	if now.done == 0 || now.done >= now.total {
		return ""
	}
	return now.describe(time.Since(now.begin))
}
