package lattice

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/shared/boxes"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// job is one lattice in a round.
type job struct {
	planner.Measure
	budget float64
	done   bool
}

// rounds searches over a large field. Up to an automorphism, each self-dual lattice lies in
// a lattice that is done, slow or in the present round.
type rounds struct {
	*columns
	round, slow []*job
	// taken names the orbits of those lattices, and of the ones that were divided.
	taken map[string]bool
	// searched has the nodes of the lattices that are done.
	searched map[*descent.Node]bool
}

// roundSize is how many lattices are gathered for a round, if there are that many. It is fixed, so that
// the search is the same for any number of workers.
const roundSize = 128

// A probe improves an estimate by about a digit.
const maxProbes = 3

// searchInRounds collects the candidates, and divides each lattice that passes its budget.
// The plan that it returns has the nodes of all the lattices.
func (c *columns) searchInRounds(ctx context.Context) (planner.Plan, error) {
	plan, err := c.planner.Root(ctx)
	if err != nil || plan.Stages == nil {
		return planner.Plan{}, err
	}
	if c.subfields, err = subfieldsOf(ctx, c.Field); err != nil {
		return planner.Plan{}, err
	}
	c.conjugates = c.newConjugates()
	r := rounds{columns: c, taken: map[string]bool{}, searched: map[*descent.Node]bool{}}
	err = r.add(ctx, plan)
	for err == nil && len(r.round)+len(r.slow) > 0 {
		if last := len(r.slow) - 1; last >= 0 && len(r.round) < roundSize {
			whole := r.slow[last]
			r.slow = r.slow[:last]
			err = r.divide(ctx, whole)
		} else {
			err = r.play(ctx)
		}
	}
	if err != nil || c.lattices == 0 {
		return planner.Plan{}, err
	}
	return planner.Plan{Stages: c.conjugates.closure(r.searched)}, nil
}

// divide puts the parts of a slow lattice into the round, or else the lattice itself. Before
// it settles on many parts, it measures one of them and asks again.
func (r *rounds) divide(ctx context.Context, whole *job) error {
	plan, err := r.planner.Divide(ctx, whole.Measure, whole.Measure)
	random := rand.New(rand.NewPCG(1, 1))
	for probes, last := 0, int64(0); err == nil && plan.Lattices() > 1; probes++ {
		if !plan.Rough && (probes >= maxProbes || plan.Lattices() < r.tuning.ManyParts || plan.Lattices() == last) {
			break
		}
		if err := r.conjugates.meet(ctx, plan.Stages); err != nil {
			return err
		}
		last = plan.Lattices()
		probe := &job{budget: plan.FirstBudget}
		probe.Nodes = plan.Tuple(random.Int64N(last))
		probe.Symmetries, _ = r.conjugates.orbit(probe.Nodes)
		if err = r.attempt(ctx, probe); err == nil {
			plan, err = r.planner.Divide(ctx, whole.Measure, probe.Measure)
		}
	}
	if err != nil || plan.Stages == nil {
		return err
	}
	if plan.Lattices() == 1 && slices.Equal(plan.Tuple(0), whole.Nodes) {
		whole.budget, r.round = max(plan.FirstBudget, 2*whole.budget), append(r.round, whole)
		return nil
	}
	return r.add(ctx, plan)
}

// add puts one of each new orbit of a plan's lattices into the round.
func (r *rounds) add(ctx context.Context, plan planner.Plan) error {
	if err := r.conjugates.meet(ctx, plan.Stages); err != nil {
		return err
	}
	for index := int64(0); ctx.Err() == nil; index++ {
		nodes := plan.Tuple(index)
		if nodes == nil {
			break
		}
		if symmetries, name := r.conjugates.orbit(nodes); !r.taken[name] {
			r.taken[name] = true
			r.round = append(r.round, &job{Measure: planner.Measure{Nodes: nodes, Symmetries: symmetries}, budget: plan.FirstBudget})
			if err := r.Memory.Reserve(int64(200 + 10*len(nodes))); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

func (r *rounds) play(ctx context.Context) error {
	if r.lattices+len(r.round) > 1 {
		r.Report("lattices", int64(r.lattices), int64(r.lattices+len(r.round)+len(r.slow)))
	}
	err := r.pool.Each(ctx, int64(len(r.round)), func(ctx context.Context, i int64) error { return r.attempt(ctx, r.round[i]) })
	for _, j := range r.round {
		if !j.done {
			r.slow = append(r.slow, j)
			continue
		}
		r.lattices++
		for _, n := range j.Nodes {
			r.searched[n] = true
		}
	}
	r.round = nil
	return err
}

// attempt searches a lattice in the first way that keeps to the budget, and records the costs of those that do not.
func (c *columns) attempt(ctx context.Context, j *job) error {
	release, err := c.reserveLattice()
	if err != nil {
		return err
	}
	defer release()
	lattice, den := c.Glue(j.Nodes)
	j.done = den.IsOne()
	for !j.done {
		way, budget := c.planner.NextWay(j.Measure, j.budget)
		if budget == 0 {
			break
		}
		t := &trial{budget: budget}
		err := c.try(ctx, way, boxes.Lattice{Numerators: lattice, Den: den, Symmetries: j.Symmetries}, t)
		switch over, isOver := errors.AsType[*planner.OverBudgetError](err); {
		case isOver:
			j.Costs[way] = max(over.Cost, 2*budget)
		case err != nil:
			return err
		default:
			j.Costs[way], j.done = 1+float64(t.spent.Load()), true
		}
	}
	return nil
}

// try offers the unit vectors that one way lists, unless it passes its budget: what it has
// listed by then depends on the number of workers.
func (c *columns) try(ctx context.Context, way planner.Way, lattice boxes.Lattice, t *trial) (err error) {
	var mutex sync.Mutex
	var units [][]exact.Int
	memory := c.Memory.Account()
	t.offer = func(v []exact.Int, _ exact.Int) error {
		mutex.Lock()
		defer mutex.Unlock()
		units = append(units, slices.Clone(v))
		return memory.Reserve(int64(len(v) * search.IntBytes))
	}
	if way == planner.InBoxes {
		err = c.searchBoxes(ctx, lattice, t)
	} else {
		err = c.searchBall(ctx, lattice.Numerators, lattice.Den, t)
	}
	memory.Close()
	if _, isOver := errors.AsType[*planner.OverBudgetError](err); isOver {
		return err
	}
	for _, v := range units {
		if err := cmp.Or(c.offer(v, lattice.Den), ctx.Err()); err != nil {
			return err
		}
	}
	return err
}
