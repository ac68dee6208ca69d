package algorithm

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
)

// integerMethod finds every integer mate, over whatever field.
type integerMethod struct {
	name Method
	// estimate returns its operations, or +Inf if it does not apply.
	estimate func(*question, context.Context) (float64, error)
	search   func(*question, context.Context) (findings, error)
}

// integerMethods lists them all. The options, the choice and the cross-check read this list.
func integerMethods() []integerMethod {
	return []integerMethod{
		{MethodRows, (*question).estimateRows, func(q *question, ctx context.Context) (findings, error) { return q.byRows(ctx, rowLimit{}) }},
		{MethodFrames, (*question).estimateFrames, (*question).byFrames},
	}
}

// integerMethodNamed returns nil for a name that is not in that list.
func integerMethodNamed(name Method) *integerMethod {
	if name == MethodTwists {
		name = MethodFrames
	}
	for _, m := range integerMethods() {
		if m.name == name {
			return &m
		}
	}
	return nil
}

// The choice of a method counts operations, of about a nanosecond each, and never
// seconds. So it is the same on every machine and for any workers.
const (
	// glance is the row search's budget before anything is estimated, and the effort of
	// its rough estimate. It takes about as long as starting PARI.
	glance = 1 << 22
	// careful is what the row search's best estimate costs; no cheaper search waits for that.
	careful = 2e9
	// hopeless is a rough estimate too far from reach to be worth improving.
	hopeless = 1e24
	// trial is the least that the row search gets if its rough estimate is good. That is cut
	// off for long paths and cycles, which need no more.
	trial = 2e8
	// slack is the factor by which an estimate may be too low.
	slack = 4
	// unconditional is what is spent, at most, on a second proof that needs no GRH, and
	// dearer how many times the first proof that may be.
	unconditional, dearer = 5e8, 8
	// reach is a core-year, and checkReach, for a cross-check, a core-day.
	reach, checkReach = 3e16, 1e14
)

// overAnyField is the route for every integer mate.
func (q *question) overAnyField(ctx context.Context) (findings, error) {
	found, err := q.searchAnyField(ctx)
	if err == nil && q.CrossCheck {
		found.checked, err = q.checkAnyField(ctx, found)
	}
	if ctx.Err() == nil && stopReason(ctx, err) != nil {
		var failure error
		if found.earned, failure = q.earnOverQ(ctx, q.patience()); failure != nil {
			err = failure
		}
	}
	return found, err
}

// searchAnyField chooses a method and runs it.
func (q *question) searchAnyField(ctx context.Context) (findings, error) {
	if q.Method == MethodLattice { // the twists are lattices too
		return q.byFrames(ctx)
	} else if m := integerMethodNamed(q.Method); m != nil {
		return m.search(q, ctx)
	}
	if q.Generalized {
		if found, applies, err := q.byWalks(ctx, false); applies || err != nil {
			return found, err
		}
	}
	silent := *q // a glance is over before it could be shown
	silent.resources.Progress = nil
	if found, err := silent.byRows(ctx, rowLimit{done: glance}); !errors.Is(err, ErrOutOfReach) {
		return found, err
	}
	q.resources.Report("choosing a method", 0, 0)
	others, err := q.weighAllBut(ctx, MethodRows)
	if err != nil {
		return findings{}, err
	}
	if others[0].operations > reach {
		// With many repeated eigenvalues the rows are likely to finish, and need not wait for an estimate.
		if differ, err := q.mostEigenvaluesDiffer(ctx); err != nil {
			return findings{}, err
		} else if !differ {
			return q.byRows(ctx, rowLimit{foreseen: reach / rowCost})
		}
	}
	return q.byEstimates(ctx, others)
}

// byEstimates estimates the row search, no better than the choice between it and the others needs.
func (q *question) byEstimates(ctx context.Context, others []weighed) (findings, error) {
	rough, err := q.sizeOfRows(ctx, glance)
	if err != nil {
		return findings{}, err
	}
	ofRows, next := rowCost*rough.Operations, others[0].operations
	if ofRows <= min(next, careful) {
		budget := min(max(slack*ofRows, trial), slack*next, 2*careful)
		if found, err := q.byRows(ctx, rowLimit{done: budget / rowCost}); !errors.Is(err, ErrOutOfReach) {
			return found, err
		}
		ofRows = doubt * budget
	}
	if next > careful && ofRows <= hopeless {
		if ofRows, err = q.estimateRows(ctx); err != nil {
			return findings{}, err
		}
	}
	return q.byCheapest(ctx, append(others, weighed{*integerMethodNamed(MethodRows), ofRows}), ofRows)
}

// byCheapest runs the cheapest method that does not prove to be out of reach.
func (q *question) byCheapest(ctx context.Context, methods []weighed, ofRows float64) (findings, error) {
	for _, m := range cheapestFirst(methods) {
		if m.operations > reach {
			break
		}
		found, err := q.withHeadStart(ctx, m.operations, func() (findings, error) { return m.search(q, ctx) })
		if err == nil && found.assumesGRH && ofRows <= min(unconditional, dearer*m.operations) {
			return q.withoutGRH(ctx, found, ofRows)
		} else if !errors.Is(err, ErrOutOfReach) {
			return found, err
		}
	}
	return findings{}, ErrOutOfReach
}

// weighed is a method with its estimate.
type weighed struct {
	integerMethod
	operations float64
}

func cheapestFirst(methods []weighed) []weighed {
	slices.SortStableFunc(methods, func(a, b weighed) int { return cmp.Compare(a.operations, b.operations) })
	return methods
}

// weighAllBut estimates the other methods, cheapest first.
func (q *question) weighAllBut(ctx context.Context, name Method) (all []weighed, err error) {
	for _, m := range integerMethods() {
		if m.name == name {
			continue
		}
		operations, err := m.estimate(q, ctx)
		if err != nil {
			return nil, err
		}
		all = append(all, weighed{m, operations})
	}
	return cheapestFirst(all), nil
}

// withoutGRH returns the findings of the row search in place of those that assume GRH,
// unless it turns out to be dear.
func (q *question) withoutGRH(ctx context.Context, assuming findings, operations float64) (findings, error) {
	found, err := q.byRows(ctx, rowLimit{done: slack*operations/rowCost + glance})
	if stopReason(ctx, err) != nil {
		return assuming, ctx.Err()
	}
	return found, err
}

// checkAnyField compares the findings with those of a second method, on PARI's
// arithmetic, and reports whether one was within reach.
func (q *question) checkAnyField(ctx context.Context, first findings) (checked bool, err error) {
	ctx = arithmetic.WithPARI(ctx)
	others, err := q.weighAllBut(ctx, first.method)
	limit := checkReach
	if first.checked { // the search over Q has had its own check
		limit = careful
	}
	for _, m := range others {
		if m.operations > limit {
			break
		}
		second, err := m.search(q, ctx)
		if err == nil {
			return true, q.checkIntegerMates(ctx, first, second)
		} else if !errors.Is(err, ErrOutOfReach) {
			return false, err
		}
	}
	return first.checked, err
}
