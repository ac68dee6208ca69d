// Package planner guesses how far the descent should go. Early stages are a few dense
// lattices and late ones many sparse lattices. Any choice gives the same conjugators, so
// nothing here bears on a proof.
package planner

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/pool"
)

// Planner drives the descent of one problem.
type Planner struct {
	space              *descent.Space
	tuning             Tuning
	cores              *pool.Pool
	sites              []history
	rank               int
	walksCosets, boxes bool
	// slope and crowding rise when a trial fails.
	slope, crowding float64
}

// New takes over the envelopes.
func New(ctx context.Context, space *descent.Space, envelopes []*descent.Frontier, cores *pool.Pool, tuning Tuning) *Planner {
	// PARI has no counterpart of cosets or boxes, and both need the standard basis.
	own := !space.IsRebased() && !arithmetic.UsesPARI(ctx)
	p := &Planner{
		space: space, cores: cores, tuning: tuning, sites: make([]history, len(envelopes)), rank: space.X.N * space.Field.Degree,
		walksCosets: space.Field.Degree == 1 && own, slope: usualSlope, crowding: tuning.Crowding,
		boxes: own,
	}
	for i, f := range envelopes {
		p.sites[i] = history{Frontier: f, fewestCosets: stage{cosets: math.Inf(1)}}
		p.record(&p.sites[i])
	}
	return p
}

// OverBudgetError is how a search gives up a lattice. Cost is its own estimate,
// if that alone passed the budget.
type OverBudgetError struct{ Cost float64 }

func (*OverBudgetError) Error() string { return "over budget" }

// Run offers plans to search until one stays within its budgets, and returns that one. It
// is the zero Plan, and not searched, if some site has no self-dual lattice.
//
// The time for a lattice depends on structure that the estimates cannot see. So they
// start out hopeful, and rise with each failure.
func (p *Planner) Run(ctx context.Context, search func(context.Context, Plan) error) (Plan, error) {
	for {
		plan, err := p.descend(ctx, p.cheapest)
		if err != nil || plan.Stages == nil {
			return Plan{}, err
		}
		densest := plan.Tuple(0)
		plan.FirstBudget = p.tuning.TrialSlack * (p.tupleTime(densest) + p.crowding*leastBudget)
		// Starting again costs more by then, so a later lattice may take far longer.
		plan.LaterBudget = p.tuning.TrialSlack * (plan.FirstBudget + plan.Time)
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

// descend refines for as long as that is cheap beside the time that it might save the best plan.
func (p *Planner) descend(ctx context.Context, best func() (plan Plan, avoidable float64)) (Plan, error) {
	for !slices.ContainsFunc(p.sites, func(h history) bool { return len(h.Nodes) == 0 }) {
		plan, avoidable := best()
		next, spent := p.nextSite()
		if next == nil || spent+next.next > p.tuning.DescentShare*avoidable {
			return plan, nil
		}
		if plan.Time >= p.tuning.ParallelTime {
			p.space.Report("local lattices", int64(len(next.Nodes)), 0)
		}
		if err := p.refine(ctx, next); err != nil {
			return Plan{}, err
		}
	}
	return Plan{}, nil
}

// refine takes the next step at a site.
func (p *Planner) refine(ctx context.Context, h *history) error {
	if err := h.splitting.Run(ctx, p.cores.If(h.next >= p.tuning.ParallelTime/4)); err != nil {
		return err
	}
	// A child costs one dual, which is about half a split.
	children := max(len(h.Nodes)-len(h.stages[len(h.stages)-1].nodes), 0)
	h.spent += h.next + float64(children)*splitTime(h.Frontier)/2
	h.split = append(h.split, h.splitting.Nodes...)
	p.record(h)
	return nil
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
