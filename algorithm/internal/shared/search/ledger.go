package search

import "sync/atomic"

// Ledger is one search's share of a Meter. It remembers what it holds, so that Close
// returns all of it however the search ends. It is safe for concurrent use.
type Ledger struct {
	meter *Meter
	held  atomic.Int64
}

// Open returns an empty ledger.
func (m *Meter) Open() *Ledger { return &Ledger{meter: m} }

// Reserve accounts for memory about to be kept, or returns ErrMemory.
func (l *Ledger) Reserve(bytes int64) error {
	err := l.meter.Reserve(bytes)
	if err == nil {
		l.held.Add(bytes)
	}
	return err
}

// Release returns reserved bytes.
func (l *Ledger) Release(bytes int64) {
	l.held.Add(-bytes)
	l.meter.Release(bytes)
}

// Close returns all that the ledger holds. It may be used again.
func (l *Ledger) Close() { l.meter.Release(l.held.Swap(0)) }
