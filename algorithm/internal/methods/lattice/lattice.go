// Package lattice finds conjugators as the orthonormal bases of X-stable self-dual
// lattices. docs/lattice-method.md has the proofs.
//
// Package descent encloses those lattices, as closely as package planner finds worth
// while. The unit vectors of the enclosures are the candidate columns, and cliques among
// them are the frames. It needs φ square-free.
package lattice

import (
	"cmp"
	"context"
	"time"

	"github.com/cospec/cospec/algorithm/internal/methods/neighbours"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/filters"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/pool"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// salvageTime is how long a stopped search may take to make frames of what it has.
const salvageTime = 200 * time.Millisecond

// Search is the lattice method, a search.Method. Most small problems need no descent.
func Search(ctx context.Context, problem *search.Problem) (search.Outcome, error) {
	if conjugators := neighbours.Try(ctx, problem); conjugators != nil {
		return search.Outcome{Conjugators: conjugators}, nil
	}
	return SearchWith(ctx, problem, planner.Default())
}

// SearchWith is Search under other thresholds.
func SearchWith(ctx context.Context, problem *search.Problem, tuning planner.Tuning) (outcome search.Outcome, err error) {
	c := &columns{Space: descent.Space{Problem: *problem, Limits: tuning.Limits}, tuning: tuning, pool: pool.New(problem.Workers)}
	c.Memory = problem.Memory.Account()
	defer c.Memory.Close()
	plan, stop := c.collect(ctx)
	if stop != nil {
		c.Memory.Close()
		for _, q := range c.setAside {
			if c.keep(q) != nil {
				break
			}
		}
	}
	// The meter bounds the salvage after a memory stop, which is thus the same on every run.
	if stop != nil && ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), salvageTime)
		defer cancel()
	}
	stop = cmp.Or(stop, c.offerImages(ctx))
	outcome.Lattices, outcome.Columns = c.lattices, len(c.found)+c.X.N
	outcome.Conjugators, err = c.frames(ctx)
	if err = cmp.Or(stop, err); err == nil && c.Explain {
		outcome.Places, err = c.explain(ctx, plan)
	}
	return outcome, err
}

// collect finds all candidates: sites, envelopes, plan, columns.
func (c *columns) collect(ctx context.Context) (plan planner.Plan, err error) {
	if c.facts, err = filters.Of(ctx, &c.Problem); err != nil || c.facts.None {
		return plan, err
	}
	c.Known = c.facts.Known
	envelopes, err := c.Start(ctx)
	if err != nil {
		return plan, err
	}
	c.moments = min(max(descent.Moments(envelopes), 2), maxMoments)
	if len(envelopes) > 0 && c.tuning.IsLarge(&c.Space) {
		return c.searchInParts(ctx, envelopes)
	}
	c.planner = planner.New(ctx, &c.Space, envelopes, c.pool, c.tuning)
	plan, err = c.planner.Run(ctx, c.searchPlan)
	c.lattices = int(plan.Lattices())
	return plan, err
}
