package zlattice

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"
)

// tree is the enumeration of Fincke and Pohst for the form Σ norms[k]·(x[k] + Σ_{j>k} mu[j][k]·x[j])².
// The sum from index k on is held to bounds[k], which does not grow with k.
type tree struct {
	// The rows of mu can be read up to their padded lengths.
	mu            [][]float64
	norms, bounds []float64
	// A node carries the centres of the coordinates from index thin on. Few nodes get further.
	thin int
	// Walkers share the batches that have chosen x[split], by taking tickets. The first walker is told by its own.
	split            int
	tickets, walkers atomic.Int64
	// Spend, if set, hears the time for the nodes in nanoseconds, and may end the walk. The
	// total does not depend on the number of walkers.
	Spend func(work float64) error
}

// A walker takes a batch of nodes one level down at a time, with no branch that depends on a node.
// Two dozen levels of this many fit the second cache.
const batch = 96

// tier holds the nodes that have chosen the coordinates from some index on.
type tier struct {
	// x is the last choice, and above the part of the form that all the choices fix.
	x, above [batch + lane]float64
	parents  [batch + lane]int32
	count    int
	// centres has a row for each node, with the centres of the coordinates from first on, as far as they are known.
	centres      []float64
	first, width int
}

// add appends a node.
func (t *tier) add(parent int, x, above float64) {
	t.parents[t.count], t.x[t.count], t.above[t.count] = int32(parent), x, above
	t.count++
}

type walker struct {
	*tree
	tiers []tier
	x     []float64
	// visit hears of a vector and its norm.
	visit func(x []float64, norm float64) error
	// All walkers pass the nodes from index split up. The first pays for them, and the others for those before paid.
	paid, nodes, unpaid int
	batches, ticket     int64
}

var idleWalkers = sync.Pool{New: func() any { return new(walker) }}

// walk visits the x within the bounds whose last non-zero entry is positive, and returns the number of its nodes.
func (t *tree) walk(ctx context.Context, visit func(x []float64, norm float64) error) (nodes int, err error) {
	m := len(t.norms)
	w, _ := idleWalkers.Get().(*walker)
	defer idleWalkers.Put(w)
	*w = walker{tree: t, visit: visit, paid: m, x: slices.Grow(w.x[:0], m)[:m], tiers: slices.Grow(w.tiers[:0], m+1)[:m+1]}
	if t.walkers.Add(1) > 1 {
		w.paid = t.split
	}
	w.tiers[m].count = 0
	w.tiers[m].add(0, 0, 0)
	clear(w.open(m).centres)
	if err := w.expand(ctx, m-1, true); err != nil {
		return w.nodes, err
	}
	return w.nodes, w.pay(ctx)
}

func (t *tree) spend(work float64) error {
	if t.Spend == nil {
		return nil
	}
	return t.Spend(work)
}

func (w *walker) pay(ctx context.Context) error {
	err := w.spend(nodeWork * float64(w.unpaid))
	w.unpaid = 0
	return cmp.Or(err, ctx.Err())
}

// open makes room for the centres of nodes that have chosen x[k].
func (w *walker) open(k int) *tier {
	t := &w.tiers[k]
	if t.first = 0; k > w.thin {
		t.first = w.thin
	}
	t.width = padded(k - t.first)
	t.centres = slices.Grow(t.centres[:0], t.count*t.width)[:t.count*t.width]
	return t
}

// expand chooses x[k] for a batch. If zero is set, its first node has chosen only zeros, and so has its first child.
func (w *walker) expand(ctx context.Context, k int, zero bool) (err error) {
	from, to := &w.tiers[k+1], &w.tiers[k]
	flush := func(least int) {
		if to.count >= least && err == nil {
			err = w.descend(ctx, k, zero)
			to.count, zero = 0, false
		}
	}
	c := choice{steps: [lane]float64{0, 1, -1, 2}, norm: w.norms[k], bound: w.bounds[k], at: k - from.first, end: from.count}
	if to.count = 0; zero {
		for x := 0.0; x*x*c.norm <= c.bound && err == nil; x++ {
			to.add(0, x, x*x*c.norm)
			flush(batch)
		}
		c.node++
	}
	for c.node < c.end && err == nil {
		hasMore := c.choose(from, to)
		flush(batch)
		for far, further := 2.0, c; hasMore && err == nil; far += 2 {
			further.steps, further.node, further.end = [lane]float64{-far, far + 1, -far - 1, far + 2}, c.node-1, c.node
			hasMore = further.choose(from, to)
			flush(batch)
		}
	}
	flush(1)
	return err
}

// descend goes on from a batch that has just chosen x[k].
func (w *walker) descend(ctx context.Context, k int, zero bool) error {
	count := w.tiers[k].count
	if w.nodes += count; k < w.paid {
		w.unpaid += count
	}
	if w.nodes>>12 != (w.nodes-count)>>12 {
		if err := w.pay(ctx); err != nil {
			return err
		}
	}
	if k == w.split {
		if w.batches++; w.ticket < w.batches {
			w.ticket = w.tickets.Add(1)
		}
		if w.ticket != w.batches {
			return nil
		}
	}
	if k == 0 {
		return w.finish(count, zero)
	}
	from, to := &w.tiers[k+1], w.open(k)
	if k != w.thin {
		branch(to.centres, from.centres, from.width, to.parents[:count], to.x[:], w.mu[k][to.first:][:to.width])
		return w.expand(ctx, k-1, zero)
	}
	clear(to.centres)
	for i := range count {
		for j, x := range w.chosen(k, i) {
			subtract(to.centres[i*to.width:][:to.width], x, w.mu[k+j])
		}
	}
	return w.expand(ctx, k-1, zero)
}

// chosen returns the coordinates from k on of a node.
func (w *walker) chosen(k, node int) []float64 {
	for j := k; j < len(w.x); j++ {
		w.x[j], node = w.tiers[j].x[node], int(w.tiers[j].parents[node])
	}
	return w.x[k:]
}

func (w *walker) finish(count int, zero bool) error {
	for i, norm := range w.tiers[0].above[:count] {
		if i > 0 || !zero {
			if err := w.visit(w.chosen(0, i), norm); err != nil {
				return err
			}
		}
	}
	return nil
}
