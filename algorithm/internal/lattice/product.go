package lattice

import (
	"context"
	"math"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/search"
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

func newProduct(p plan) *product {
	total := 1.0
	for _, s := range p.stages {
		total *= float64(len(s.nodes))
	}
	if total > math.MaxInt64/2 {
		total = 0
	}
	return &product{plan: p, total: int64(total), at: make([]int, len(p.stages))}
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

// searchAll collects the candidates of every glued lattice.
func (c *columns) searchAll(ctx context.Context, tuples *product) error {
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
			if err := c.searchTuple(ctx, nodes, tuples.probed(done), conjugates); err != nil {
				return err
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	}
	if long && c.Workers > 1 {
		err = c.Parallel(ctx, work)
	} else {
		err = work(ctx)
	}
	if err != nil {
		return err
	}
	return conjugates.offerImages(c)
}

// searchTuple takes the lattice as reduced if the plan has done that.
func (c *columns) searchTuple(ctx context.Context, nodes []*node, r reduced, conjugates *conjugates) error {
	if c.prefersCosets(nodes) {
		return c.walkCosets(ctx, nodes)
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
	first, err := conjugates.claim(c.Space, lattice, den)
	if first && r.Lattice == nil {
		r, err = c.reduce(ctx, lattice, den)
	}
	if !first || err != nil {
		return err
	}
	return c.searchLattice(ctx, r)
}
