package lattice

import (
	"cmp"
	"context"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// trial is the search of one lattice.
type trial struct {
	budget          float64
	parallel, boxed bool
	spent           atomic.Int64
}

// spend accounts for a whole number of nanoseconds.
func (t *trial) spend(work float64) error {
	if float64(t.spent.Add(int64(work))) > t.budget {
		return &planner.OverBudgetError{}
	}
	return nil
}

// searchPlan collects the candidates of every glued lattice: the densest first and alone.
func (c *columns) searchPlan(ctx context.Context, plan planner.Plan) error {
	// What a broken-off search found depends on the number of workers.
	c.setAside, c.found, c.known = append(c.setAside, c.found...), nil, nil
	var taken atomic.Int64
	if !plan.Boxed {
		t := &trial{budget: plan.FirstBudget, parallel: true}
		if err := c.searchTuple(ctx, plan.Tuple(taken.Add(1)-1), t, nil); err != nil || plan.Lattices() == 1 {
			return err
		}
	}
	conjugates, err := c.newConjugates(ctx, plan)
	if err != nil {
		return err
	}
	long := plan.Time >= c.tuning.ParallelTime
	// A boxed plan has few lattices, so the workers share each of them.
	err = c.share(ctx, long && !plan.Boxed, func(ctx context.Context) error {
		for {
			index := taken.Add(1) - 1
			nodes := plan.Tuple(index)
			if nodes == nil {
				return nil
			}
			if long {
				c.Report("lattices", index, plan.Lattices())
			}
			t := &trial{budget: plan.LaterBudget, boxed: plan.Boxed, parallel: plan.Boxed}
			if err := cmp.Or(c.searchTuple(ctx, nodes, t, conjugates), ctx.Err()); err != nil {
				return err
			}
		}
	})
	if err != nil {
		return err
	}
	return conjugates.offerImages(c)
}

// share runs work on all the workers if it is long enough, and else once.
func (c *columns) share(ctx context.Context, long bool, work func(context.Context) error) error {
	if long && c.Workers > 1 {
		return c.Parallel(ctx, work)
	}
	return work(ctx)
}

func (c *columns) searchTuple(ctx context.Context, nodes []*descent.Node, t *trial, conjugates *conjugates) error {
	if c.planner.PrefersCosets(nodes) {
		return c.walkCosets(ctx, nodes, t)
	}
	rank := int64(c.X.N * c.Field.Degree)
	bytes := rank * rank * (4*search.IntBytes + 40)
	if err := c.Memory.Reserve(bytes); err != nil {
		return err
	}
	defer c.Memory.Release(bytes)
	lattice, den := c.Glue(nodes)
	if den.IsOne() && c.Gram == nil {
		return nil
	}
	least, err := conjugates.claim(c.Memory, lattice, den)
	if least == nil {
		return err
	}
	if t.boxed {
		return c.searchBoxes(ctx, nodes, lattice, den, t)
	}
	return c.searchLattice(ctx, *least, den, t)
}

// searchLattice offers the unit vectors of den⁻¹·lattice.
func (c *columns) searchLattice(ctx context.Context, lattice zlattice.Triangular, den exact.Int, t *trial) error {
	reduced, err := zlattice.Reduce(ctx, c.tower.arrange(lattice), c.traceForm, c.unitTrace(den))
	if err != nil {
		return err
	}
	if err := reduced.Improve(ctx, t.budget/2); err != nil {
		return err
	}
	cost := reduced.Cost()
	if cost > t.budget {
		return &planner.OverBudgetError{Cost: cost}
	}
	listing, err := reduced.Short()
	if err != nil {
		return err
	}
	listing.Spend = t.spend
	return c.share(ctx, t.parallel && cost >= c.tuning.ParallelTime, func(ctx context.Context) error {
		return listing.Run(ctx, c.visitor(ctx, den, t))
	})
}

// visitor returns a function that offers v/den if its norm has the trace of 1.
func (c *columns) visitor(ctx context.Context, den exact.Int, t *trial) func(v []exact.Int) error {
	bound := c.unitTrace(den)
	return func(v []exact.Int) error {
		if err := cmp.Or(t.spend(zlattice.VectorWork(len(v))), ctx.Err()); err != nil || !exact.Dot(c.traceForm(v), v).Equal(bound) {
			return err
		}
		return c.offer(v, den)
	}
}
