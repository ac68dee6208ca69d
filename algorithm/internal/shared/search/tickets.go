package search

import "sync/atomic"

// Tickets shares out a sequence of tasks that every worker walks past in the same order.
type Tickets struct{ next atomic.Int64 }

// Holder is one worker's place in the sequence.
type Holder struct {
	tickets *Tickets
	// Passed counts the tasks so far, the worker's own and the others'.
	Passed int64
	// held is the number of the worker's latest task, counted from 1.
	held int64
}

// Holder returns a place before the first task.
func (t *Tickets) Holder() *Holder { return &Holder{tickets: t} }

// Mine moves on to the next task, and reports whether it falls to this worker. Each falls to just one.
func (h *Holder) Mine() bool {
	h.Passed++
	if h.held < h.Passed {
		h.held = h.tickets.next.Add(1)
	}
	return h.held == h.Passed
}
