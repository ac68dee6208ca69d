package algorithm

import (
	"context"
	"slices"
	"time"

	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
)

// earnOverQ proves what is cheap for an integer matrix with simple eigenvalues: its mates
// over Q within the default bound, and its generalized verdict. When it is stopped it
// returns what it has proved so far, or nil.
func (q *question) earnOverQ(ctx context.Context) (*earned, error) {
	rational := q.overQ()
	rational.CrossCheck, rational.Explain, rational.Method = false, false, MethodAuto
	if simple, err := spectrum.IsSquareFree(ctx, rational.k, rational.phi); err != nil || !simple {
		return nil, err
	}
	found, err := withinBound(ctx, rational)
	if err != nil {
		return nil, err
	}
	bounded, err := rational.earn(ctx, found)
	if err != nil || q.Generalized {
		return bounded, err
	}
	walks, applies, err := rational.byWalks(ctx, false)
	if err != nil || !applies {
		return bounded, err
	}
	generalized, err := rational.pinned().mates(ctx, walks.conjugators)
	if err != nil {
		return bounded, err
	}
	found.conjugators = slices.Concat(found.conjugators, walks.conjugators)
	both, err := rational.earn(ctx, found)
	if err != nil {
		return bounded, err
	}
	both.GeneralizedMates = new(len(generalized))
	return both, nil
}

// withHeadStart runs a search of about so many operations. If that is long, earnOverQ
// goes first, for at most a small share of the time, so that a user who gives up has its
// answer. The clock so decides only what a result holds when the context has ended.
func (q *question) withHeadStart(ctx context.Context, operations float64, search func() (findings, error)) (findings, error) {
	const (
		long    = 2e8 // a hundred times what earnOverQ takes for a graph on 12 vertices
		share   = 8
		longest = 10 * time.Second
	)
	if operations < long {
		return search()
	}
	brief, cancel := context.WithTimeout(ctx, min(time.Duration(operations/share), longest))
	defer cancel()
	early, err := q.earnOverQ(brief)
	if err != nil && stopReason(brief, err) == nil {
		return findings{}, err
	}
	found, err := search()
	if ctx.Err() != nil {
		found.earned = early
	}
	return found, err
}
