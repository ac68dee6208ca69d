package lattice

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// trial is the search of one lattice.
type trial struct {
	budget float64
	spent  atomic.Int64
	// offer, if set, takes the unit vectors in place of the columns.
	offer func(num []exact.Int, den exact.Int) error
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
	err := c.searchTuple(ctx, plan.Tuple(0), &trial{budget: plan.FirstBudget})
	if err != nil || plan.Lattices() == 1 {
		return err
	}
	// A plan beyond counting never ends.
	long, count := plan.Time >= c.tuning.ParallelTime, cmp.Or(plan.Lattices(), math.MaxInt64)
	return c.pool.If(long).Each(ctx, count-1, func(ctx context.Context, i int64) error {
		if long {
			c.Report("lattices", i+1, plan.Lattices())
		}
		return c.searchTuple(ctx, plan.Tuple(i+1), &trial{budget: plan.LaterBudget})
	})
}

// share runs work on all the workers if it is long enough, and else once.
func (c *columns) share(ctx context.Context, long bool, work func(context.Context) error) error {
	return c.pool.If(long).Share(ctx, work)
}

// reserveLattice accounts for the bases and Gram matrices of one search.
func (c *columns) reserveLattice() (release func(), err error) {
	rank := int64(c.X.N * c.Field.Degree)
	bytes := rank * rank * (4*search.IntBytes + 40)
	return func() { c.Memory.Release(bytes) }, c.Memory.Reserve(bytes)
}

func (c *columns) searchTuple(ctx context.Context, nodes []*descent.Node, t *trial) error {
	if c.planner.PrefersCosets(nodes) {
		return c.walkCosets(ctx, nodes, t)
	}
	release, err := c.reserveLattice()
	if err != nil {
		return err
	}
	defer release()
	lattice, den := c.Glue(nodes)
	if den.IsOne() {
		return nil
	}
	return c.searchBall(ctx, lattice, den, t)
}

// searchBall offers the unit vectors of den⁻¹·lattice.
func (c *columns) searchBall(ctx context.Context, lattice zlattice.Triangular, den exact.Int, t *trial) error {
	reduced, err := zlattice.Reduce(ctx, lattice.Rows, c.traceForm, c.unitTrace(den))
	if err != nil {
		return err
	}
	if err := reduced.Improve(ctx, t.budget/2); err != nil {
		return err
	}
	if cost := reduced.Cost(); cost > t.budget {
		return &planner.OverBudgetError{Cost: cost}
	}
	return c.listBall(ctx, reduced, den, t)
}

func (c *columns) listBall(ctx context.Context, reduced *zlattice.Lattice, den exact.Int, t *trial) error {
	listing, err := reduced.Short(ctx)
	if err != nil {
		return err
	}
	listing.Spend = t.spend
	// Over a large field few vectors of the ball have norm 1.
	if c.tuning.IsLarge(&c.Space) {
		one := c.Field.Integer(den)
		listing = listing.Sifted(c.Field.Fingerprint, c.Field.Fingerprint(one)[0]*den.Wrapped())
	}
	return c.share(ctx, c.pool != nil && reduced.Cost() >= c.tuning.ParallelTime, func(ctx context.Context) error {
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
		if t.offer != nil {
			return t.offer(v, den)
		}
		return c.offer(v, den)
	}
}
