package lattice

import (
	"context"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// parallelTime is the estimated time, in nanoseconds, from which more cores help.
var parallelTime = 2e6

// product hands out the ways to pick one node at each place.
type product struct {
	plan
	total int64 // 0 if it is beyond counting

	mutex sync.Mutex
	at    []int // nil after the last
	taken int64
}

// newProduct leaves out the plan's trial, if it had one.
func newProduct(p plan) *product {
	tuples := &product{plan: p, total: p.lattices(), at: make([]int, len(p.stages))}
	if !p.boxed {
		tuples.next(make([]*node, len(p.stages)))
	}
	return tuples
}

// next fills nodes and returns how many came before, unless all are taken.
func (p *product) next(nodes []*node) (int64, bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.at == nil {
		return 0, false
	}
	for i, s := range p.stages {
		nodes[i] = s.nodes[p.at[i]]
	}
	i := 0
	for ; i < len(p.at) && p.at[i] == len(p.stages[i].nodes)-1; i++ {
		p.at[i] = 0
	}
	if i < len(p.at) {
		p.at[i]++
	} else {
		p.at = nil
	}
	p.taken++
	return p.taken - 1, true
}

// searchRest collects the candidates of every glued lattice that is left, each within
// the budget unless that is 0.
func (c *columns) searchRest(ctx context.Context, tuples *product, budget float64) error {
	if tuples.at == nil {
		return nil
	}
	long := tuples.time >= parallelTime
	conjugates, err := c.newConjugates(ctx, tuples)
	if err != nil {
		return err
	}
	work := func(ctx context.Context) error {
		nodes := make([]*node, len(tuples.stages))
		for done, ok := tuples.next(nodes); ok; done, ok = tuples.next(nodes) {
			if long {
				c.Report("lattices", done, tuples.total)
			}
			if err := c.searchTuple(ctx, nodes, &trial{budget: budget, boxed: tuples.boxed, parallel: tuples.boxed && c.Workers > 1}, conjugates); err != nil {
				return err
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	}
	// A boxed plan has few lattices, so the workers share each of them.
	if long && c.Workers > 1 && !tuples.boxed {
		err = c.Parallel(ctx, work)
	} else {
		err = work(ctx)
	}
	if err != nil {
		return err
	}
	return conjugates.offerImages(c)
}

func (c *columns) searchTuple(ctx context.Context, nodes []*node, t *trial, conjugates *conjugates) error {
	if c.prefersCosets(nodes) {
		return c.walkCosets(ctx, nodes, t)
	}
	rank := int64(c.X.N * c.Field.Degree)
	bytes := rank * rank * (4*search.IntBytes + 40)
	if err := c.Memory.Reserve(bytes); err != nil {
		return err
	}
	defer c.Memory.Release(bytes)
	lattice, den := c.glue(nodes)
	if den.IsOne() && c.Gram == nil {
		return nil
	}
	least, err := conjugates.claim(c.Space, lattice, den)
	if least == nil {
		return err
	}
	if t.boxed {
		return c.searchBoxes(ctx, nodes, lattice, den, t)
	}
	return c.searchLattice(ctx, *least, den, t)
}
