package algorithm

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
)

// earnOverQ proves what is cheap for an integer matrix with simple eigenvalues: its
// generalized verdict, and its mates over Q within the default bound. If either meets a
// limit, the given time among them, it returns what it has proved so far, or nil.
func (q *question) earnOverQ(ctx context.Context, patience time.Duration) (proved *earned, err error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	defer func() {
		if stopReason(ctx, err) != nil {
			err = nil
		}
	}()
	rational := q.overQ()
	rational.CrossCheck, rational.Explain, rational.Method = false, false, MethodAuto
	if simple, err := spectrum.IsSquareFree(ctx, rational.k, rational.phi); err != nil || !simple {
		return nil, err
	}
	if !q.Generalized {
		if proved, err = rational.earnGeneralized(ctx); err != nil {
			return nil, err
		}
	}
	found, err := rational.withinBound(ctx)
	if err != nil {
		return proved, err
	}
	var generalizedMates *int
	if proved != nil {
		found.conjugators, generalizedMates = slices.Concat(found.conjugators, proved.conjugators), proved.GeneralizedMates
	}
	both, err := rational.earn(ctx, found)
	if err != nil {
		return proved, err
	}
	both.GeneralizedMates = generalizedMates
	return both, nil
}

// earnGeneralized returns nil if the walks do not apply.
func (q *question) earnGeneralized(ctx context.Context) (*earned, error) {
	walks, applies, err := q.byWalks(ctx, false)
	if err != nil || !applies {
		return nil, err
	}
	generalized, err := q.pinned().mates(ctx, walks.conjugators)
	if err != nil {
		return nil, err
	}
	mates, err := q.mates(ctx, walks.conjugators)
	return &earned{Partial{GeneralizedMates: new(len(generalized))}, walks.conjugators, mates}, err
}

// patience is how long a matrix that is out of reach waits for earnOverQ: many
// times what a random graph of its size needs. It only ends a search over Q that is
// itself out of reach, for its number of conjugators.
func (q *question) patience() time.Duration {
	return time.Duration((5 + math.Pow(float64(q.x.N)/100, 4)) * float64(time.Second))
}

// withHeadStart runs a search of about so many operations. If that is long, earnOverQ
// goes first, for at most a small share of the time, so that a user who gives up has its
// answer. The clock so decides only what a result holds when the context has ended.
func (q *question) withHeadStart(ctx context.Context, operations float64, search func() (findings, error)) (findings, error) {
	const (
		long  = 2e8 // a hundred times what earnOverQ takes for a graph on 12 vertices
		share = 8
	)
	if operations < long {
		return search()
	}
	early, err := q.earnOverQ(ctx, min(time.Duration(operations/share), q.patience()))
	if err != nil {
		return findings{}, err
	}
	found, err := search()
	if ctx.Err() != nil {
		found.earned = early
	}
	return found, err
}
