package search

import (
	"errors"
	"sync/atomic"
)

// ErrMemory reports that a search would pass its memory limit.
var ErrMemory = errors.New("the memory limit was reached")

// IntBytes is the size of a word-size exact.Int, for estimates passed to Reserve.
const IntBytes = 16

// Resources is what one search may use. The zero value is one core, no memory
// limit and no progress reports.
type Resources struct {
	Workers int
	Memory  *Meter
	// Progress, if set, hears how much of a long stage is done; total is 0 when
	// unknown. Calls may come from several goroutines.
	Progress func(stage string, done, total int64)
}

// Report passes progress on if anybody listens.
func (r Resources) Report(stage string, done, total int64) {
	if r.Progress != nil {
		r.Progress(stage, done, total)
	}
}

// Meter is the ledger of the bytes that a search keeps. A nil Meter has no limit.
// It is safe for concurrent use.
type Meter struct {
	limit  int64
	used   atomic.Int64
	parent *Meter
}

// NewMeter returns a meter with the given limit, or nil if that is not positive.
func NewMeter(limit int64) *Meter {
	if limit <= 0 {
		return nil
	}
	return &Meter{limit: limit}
}

// Account returns a meter that draws on m, and whose bytes Close returns all at once.
func (m *Meter) Account() *Meter {
	if m == nil {
		return nil
	}
	return &Meter{limit: m.limit, parent: m}
}

// Reserve accounts for memory about to be kept, or returns ErrMemory.
func (m *Meter) Reserve(bytes int64) error {
	if m == nil {
		return nil
	}
	if err := m.parent.Reserve(bytes); err != nil {
		return err
	}
	if m.used.Add(bytes) > m.limit {
		m.Release(bytes)
		return ErrMemory
	}
	return nil
}

// Release returns reserved bytes.
func (m *Meter) Release(bytes int64) {
	for ; m != nil; m = m.parent {
		m.used.Add(-bytes)
	}
}

// Held returns the bytes that are reserved; 0 if there is no limit.
func (m *Meter) Held() int64 {
	if m == nil {
		return 0
	}
	return m.used.Load()
}

// Close returns all that is reserved. The meter can be used again.
func (m *Meter) Close() {
	if m != nil {
		m.parent.Release(m.used.Swap(0))
	}
}
