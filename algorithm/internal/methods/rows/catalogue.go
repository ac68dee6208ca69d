package rows

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/graphtree"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/algorithm/internal/shared/canon"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// catalogue lists all graphs of one size by a hash of their spectrum, so that one
// enumeration serves a whole batch. The searches of the batch pay for it by instalments,
// and a few searches never start it. It lasts as long as the process.
type catalogue struct {
	n    int
	kind graphs.Kind
	// spent counts the operations of the searches that it could have served.
	spent atomic.Int64
	whole atomic.Bool

	building sync.Mutex
	builder  walker
	work     tree.Work
	// pending lists the states whose graphs are still to come.
	pending []*state
	// An entry is a hash above the edges. Its top byte names its bucket.
	buckets [256][]uint64
	sorted  [256]sync.Once
}

type catalogueKey struct {
	n    int
	kind graphs.Kind
}

var catalogues sync.Map

// graphCounts is the number of graphs by their vertices (OEIS A000088). It only sets when
// a catalogue is begun.
var graphCounts = [...]int64{1, 1, 2, 4, 11, 34, 156, 1044, 12346, 274668, 12005168}

const (
	// entryWork is the operations for one entry, as measured on 9 vertices.
	entryWork = 4000
	// A catalogue is begun once searches have cost 1/instalment of it. From then on each
	// adds instalment times its own work.
	instalment = 8
)

// isSmallGraph reports whether a catalogue could serve. Seidel matrices need none, and
// would be listed once for each switching.
func (p *Problem) isSmallGraph() bool {
	return p.Entries == Graph && p.Matrix != graphs.Seidel && len(p.Phi) <= len(graphCounts) && !p.hasFixedTasks()
}

func searchSmall(ctx context.Context, p *Problem) (Outcome, error) {
	unbounded, start := *p, time.Now()
	unbounded.Budget = 0
	if p.cuts(ctx) != tree.AllCuts {
		return searchTree(ctx, &unbounded)
	}
	key := catalogueKey{len(p.Phi) - 1, p.Matrix}
	stored, ok := catalogues.Load(key)
	if !ok {
		stored, _ = catalogues.LoadOrStore(key, &catalogue{n: key.n, kind: key.kind})
	}
	c := stored.(*catalogue)
	if c.whole.Load() {
		return c.lookUp(ctx, p)
	}
	outcome, err := searchTree(ctx, &unbounded)
	earned := c.spent.Add(outcome.operations)-outcome.operations > graphCounts[c.n]*entryWork/instalment
	// An instalment must not bring its search near a limit.
	deadline, limited := ctx.Deadline()
	inTime := !limited || time.Until(deadline) > 8*instalment*time.Since(start)+100*time.Millisecond
	if room := 32 * graphCounts[c.n]; err == nil && earned && inTime && p.Memory.Reserve(room) == nil {
		p.Memory.Release(room)
		c.extend(ctx, instalment*outcome.operations)
	}
	return outcome, err
}

// extend lists more graphs, unless another search is doing so.
func (c *catalogue) extend(ctx context.Context, operations int64) {
	if !c.building.TryLock() {
		return
	}
	defer c.building.Unlock()
	if c.builder.Tree == nil {
		c.builder.Tree, c.pending = graphtree.All(c.n, c.kind).Tree(&c.work, 0), []*state{nil}
	}
	for end := c.work.Done + operations; len(c.pending) > 0 && c.work.Done < end && ctx.Err() == nil; {
		last := len(c.pending) - 1
		c.builder.goTo(c.pending[last])
		c.pending = c.pending[:last]
		// Five open vertices have at most 2¹⁰ completions.
		if c.n-c.builder.Depth() > 5 {
			c.builder.Expand(func() { c.pending = append(c.pending, c.builder.here()) })
		} else {
			c.addCompletions(context.WithoutCancel(ctx))
		}
	}
	c.whole.Store(len(c.pending) == 0)
}

func (c *catalogue) addCompletions(ctx context.Context) {
	if c.builder.Depth() < c.n {
		c.builder.Expand(func() { c.addCompletions(ctx) })
		return
	}
	c.work.Add(entryWork / 2)
	y := c.builder.Matrix()
	if y == nil {
		return
	}
	phi, err := charpoly(ctx, y, 0)
	if err != nil {
		panic(err) // nothing can stop it
	}
	entry, bit := c.hash(phi), 0
	for j, row := range y {
		for _, a := range row[:j] {
			if a == c.kind.Edge() {
				entry |= 1 << bit
			}
			bit++
		}
	}
	c.buckets[entry>>56] = append(c.buckets[entry>>56], entry)
}

func (c *catalogue) edgeBits() int { return c.n * (c.n - 1) / 2 }

func (c *catalogue) hash(phi []exact.Int) (hash uint64) {
	for _, word := range exact.Wrapped(phi) {
		hash = canon.Mix(hash + word)
	}
	return hash >> c.edgeBits() << c.edgeBits()
}

// lookUp checks each graph with the right hash exactly.
func (c *catalogue) lookUp(ctx context.Context, p *Problem) (Outcome, error) {
	memory := p.Memory.Account()
	defer memory.Close()
	hash, all := c.hash(p.Phi), found{}
	bucket := c.buckets[hash>>56]
	c.sorted[hash>>56].Do(func() { slices.Sort(bucket) })
	at, _ := slices.BinarySearch(bucket, hash)
	for ; at < len(bucket) && (bucket[at]^hash)>>c.edgeBits() == 0; at++ {
		y, edges := graphs.Empty(c.n), bucket[at]
		for j := range y {
			for i := range j {
				y[i][j], y[j][i], edges = int64(edges&1), int64(edges&1), edges>>1
			}
		}
		if err := graphs.Convert(y, c.kind); err != nil {
			return Outcome{}, err
		}
		key, form, err := p.answer(ctx, y)
		if form != nil {
			err = all.add(key, form, memory)
		}
		if err != nil {
			return Outcome{Matrices: all.sorted()}, err
		}
	}
	return Outcome{Matrices: all.sorted()}, nil
}
