// Package planner guesses how far the descent should go. Early stages are a few dense
// lattices and late ones many sparse lattices. Any choice gives the same conjugators, so
// nothing here bears on a proof.
package planner

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/shared/descent"
)

// Planner drives the descent of one problem.
type Planner struct {
	// SampleBoxes, if set, estimates the time for one lattice in boxes, within a budget.
	SampleBoxes func(ctx context.Context, nodes []*descent.Node, budget float64) (float64, error)

	space       *descent.Space
	tuning      Tuning
	sites       []history
	rank        int
	walksCosets bool
	// slope and crowding rise when a trial fails.
	slope, crowding float64
	// boxed is the plan in boxes, which was last weighed against a plan that takes boxRival.
	boxed    Plan
	boxRival float64
}

// New takes over the envelopes.
func New(space *descent.Space, envelopes []*descent.Frontier, tuning Tuning) *Planner {
	p := &Planner{
		space: space, tuning: tuning, sites: make([]history, len(envelopes)), rank: space.X.N * space.Field.Degree,
		walksCosets: space.Field.Degree == 1 && space.Gram == nil && !space.IsRebased(), slope: usualSlope, crowding: tuning.Crowding,
		boxed: Plan{Time: math.Inf(1)},
	}
	if p.FollowsSubfields() {
		p.slope = hopefulSlope
	}
	for i, f := range envelopes {
		p.sites[i] = history{Frontier: f, fewestCosets: stage{cosets: math.Inf(1)}}
		p.sites[i].record(p.walksCosets)
	}
	return p
}

// FollowsSubfields reports whether bases should follow a chain of subfields.
func (p *Planner) FollowsSubfields() bool {
	return p.space.Field.Degree > 2 && p.rank >= p.tuning.TowerRank && len(p.sites) > 0
}

// WantsConjugates reports whether the search should use the field's automorphisms. A boxed
// plan lists only one vector of each orbit, so it always needs them.
func (p *Planner) WantsConjugates(plan Plan) bool {
	return plan.Boxed || plan.Lattices() >= 2 && plan.Time >= p.tuning.ConjugateTime*float64(plan.Lattices())
}

// OverBudgetError is how a search gives up a plan. Cost is the estimate from a reduced
// basis, if that alone passed the budget.
type OverBudgetError struct{ Cost float64 }

func (*OverBudgetError) Error() string { return "over budget" }

// Run offers plans to search until one stays within its budgets, and returns that one. It
// is the zero Plan, and not searched, if some site has no self-dual lattice.
//
// The time for a lattice depends on structure that the estimates cannot see. So they
// start out hopeful, and rise with each failure.
func (p *Planner) Run(ctx context.Context, search func(context.Context, Plan) error) (Plan, error) {
	for {
		plan, err := p.descend(ctx)
		if err != nil || plan.Stages == nil {
			return Plan{}, err
		}
		densest := plan.Tuple(0)
		if !plan.Boxed {
			plan.FirstBudget = p.tuning.TrialSlack * (p.tupleTime(densest) + p.crowding*leastBudget)
			// Starting again costs more by then, so a later lattice may take far longer.
			plan.LaterBudget = p.tuning.TrialSlack * (plan.FirstBudget + plan.Time)
		}
		if plan.Time >= p.tuning.ParallelTime {
			p.space.Report("lattices", 0, 0)
		}
		err = search(ctx, plan)
		failure, over := errors.AsType[*OverBudgetError](err)
		if !over {
			return plan, err
		}
		p.raise(sum(densest, density), failure.Cost)
	}
}

// descend refines for as long as that is cheap beside the search that it shortens.
func (p *Planner) descend(ctx context.Context) (Plan, error) {
	for !slices.ContainsFunc(p.sites, func(h history) bool { return len(h.Nodes) == 0 }) {
		plan := p.cheapest()
		next, spent := p.nextSite()
		// Unless it walks cosets, the search needs one reduction in any case.
		avoidable := plan.Time
		if !p.walksCosets {
			avoidable -= p.reductionTime(0) / 2
		}
		done := next == nil || spent+next.next > p.tuning.DescentShare*avoidable
		var err error
		switch {
		case p.mayBox(plan.Time) && (done || spent > p.boxSetUpTime() && !slices.ContainsFunc(p.sites, history.isUnbranched)):
			err = p.weighBoxes(ctx, plan.Time)
		case done:
			return plan, nil
		default:
			if plan.Time >= p.tuning.ParallelTime {
				p.space.Report("local lattices", int64(len(next.Nodes)), 0)
			}
			err = next.Refine(ctx)
			next.spent += next.next
			next.record(p.walksCosets)
		}
		if err != nil {
			return Plan{}, err
		}
	}
	return Plan{}, nil
}

// nextSite returns the open site that has had the least time for its density, if there is
// one, and the time that all have had.
func (p *Planner) nextSite() (next *history, spent float64) {
	for i, h := range p.sites {
		spent += h.spent
		if h.open > 0 && (next == nil || (h.spent+h.next)/h.open < (next.spent+next.next)/next.open) {
			next = &p.sites[i]
		}
	}
	return next, spent
}

// boxSplit is the density that a boxed plan must shed for each doubling of its lattices.
const boxSplit = 8

// mayBox reports whether the boxed plan is to be weighed against a plan of that time. One
// that got no estimate is weighed again when a slower rival leaves more time for it.
func (p *Planner) mayBox(time float64) bool {
	return p.SampleBoxes != nil && math.IsInf(p.boxed.Time, 1) && time > max(4*p.boxRival, p.boxSetUpTime())
}

// weighBoxes makes the boxed plan, and spends a part of the rival's time on its estimate.
func (p *Planner) weighBoxes(ctx context.Context, rival float64) error {
	plan, count := Plan{FirstBudget: math.Inf(1), LaterBudget: math.Inf(1), Boxed: true}, 1.0
	for _, h := range p.sites {
		best := h.stages[0]
		for _, later := range h.stages {
			if later.density+boxSplit*later.count < best.density+boxSplit*best.count {
				best = later
			}
		}
		plan.Stages, count = append(plan.Stages, best.nodes), count*float64(len(best.nodes))
	}
	p.boxRival = rival
	setUp, favour := p.boxSetUpTime(), p.tuning.BoxFavour
	if count*setUp > favour*favour*rival {
		return nil
	}
	cost, err := p.SampleBoxes(ctx, plan.Tuple(0), min(4*setUp+favour*rival/16, 1e10))
	plan.Time = count * (setUp + cost) / favour
	p.boxed = plan
	return err
}
