package rows

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// An estimate follows probeStates states down the tree, within probeWork operations.
// On the named graphs that comes within a factor of 3 or so of the truth.
const (
	probeStates = 1 << 8
	probeWork   = 1 << 28
	probeMemory = 1 << 22
	// setUpWork encloses the eigenvalues of a path on 700 vertices, in a few seconds.
	setUpWork = 1 << 33
)

// Size is an estimate of a search.
type Size struct {
	Operations float64
	// CutOff says that some state had too many children to list. Operations may then be
	// far too low.
	CutOff bool
}

// Estimate returns the size of the whole search. It is the same on every run. With a
// Budget it spends about that, and is rougher.
func Estimate(ctx context.Context, p *Problem) (Size, error) {
	if p.listsTrees() {
		return p.sizeOfTrees(), nil
	}
	work := &tree.Work{}
	work.Poll = func() bool { return ctx.Err() == nil && work.Done < cmp.Or(p.Budget, setUpWork) }
	q, err := p.ask(ctx, work)
	switch {
	case err != nil || work.Stopped && p.Budget == 0:
		return Size{Operations: math.Inf(1)}, ctx.Err()
	case q == nil || work.Stopped:
		return Size{float64(work.Done), work.Stopped}, ctx.Err()
	}
	memory := p.Memory.Account()
	defer memory.Close()
	if err := memory.Reserve(q.Bytes()); err != nil {
		return Size{}, err
	}
	n, rule, sample := len(p.Phi)-1, 0, probeStates/8
	if p.Budget == 0 {
		rule, _ = chooseRule(ctx, q, n, 0)
		sample = probeStates
	}
	size := probe(ctx, q, rule, n, sample, cmp.Or(p.Budget, probeWork))
	size.Operations += float64(work.Done)
	return size, ctx.Err()
}

const (
	// glanceWork is a short probe, and worthChoosing the search that earns more of them.
	glanceWork    = 1 << 25
	worthChoosing = 1 << 30
)

// chooseRule returns the rule with the smallest tree. Unless reach is 0, it also reports
// whether that tree has more operations. A short probe clears most.
func chooseRule(ctx context.Context, q question, n int, reach float64) (rule int, beyond bool) {
	if q.Rules() == 1 && reach == 0 {
		return 0, false
	}
	short := probe(ctx, q, 0, n, probeStates/2, glanceWork)
	if q.Rules() > 1 && short.Operations >= worthChoosing {
		rule = smallestTree(ctx, q, n, int64(min(short.Operations/32, probeWork/2)))
	}
	if reach == 0 {
		return rule, false
	}
	if rule != 0 {
		short = probe(ctx, q, rule, n, probeStates/2, glanceWork)
	}
	isLong := short.CutOff || short.Operations > worthChoosing
	return rule, isLong && probe(ctx, q, rule, n, probeStates, probeWork).Operations > reach && ctx.Err() == nil
}

// smallestTree probes each rule within a budget. The first is kept unless another is
// twice as good, since probes are noisy.
func smallestTree(ctx context.Context, q question, n int, budget int64) (best int) {
	sample := probeStates * int(1+budget/glanceWork)
	least := probe(ctx, q, 0, n, sample, budget).Operations / 2
	for rule := 1; rule < q.Rules(); rule++ {
		if size := probe(ctx, q, rule, n, sample, budget).Operations; size < least {
			best, least = rule, size
		}
	}
	return best
}

// probe is Knuth's estimate, with a sample of states at each depth in place of one.
func probe(ctx context.Context, q question, rule, n, sample int, budget int64) (total Size) {
	var limit int64
	work := &tree.Work{Beaten: newMemo(search.NewMeter(probeMemory)).beaten(ctx)}
	work.Poll = func() bool { return ctx.Err() == nil && work.Done < limit }
	w, random := walker{Tree: q.Tree(work, rule)}, rand.New(rand.NewPCG(1, 0))
	layer, width := []*state{nil}, 1.0
	for depth := 0; depth < n && len(layer) > 0 && ctx.Err() == nil; depth++ {
		start, expanded, children := work.Done, 0, 0
		limit, work.Stopped = start+max((budget-start)/4, budget/int64(4*n)), false
		var next []*state
		collect := func() {
			children++
			if len(next) < sample {
				next = append(next, w.here())
			} else if i := random.IntN(children); i < sample {
				next[i] = w.here()
			}
		}
		for _, s := range layer {
			if work.Stopped {
				break
			}
			w.goTo(s)
			w.Expand(collect)
			expanded++
		}
		total.CutOff = total.CutOff || work.Stopped && expanded == 1
		total.Operations += width * float64(work.Done-start) / float64(expanded)
		width *= float64(children) / float64(expanded)
		random.Shuffle(len(next), func(i, j int) { next[i], next[j] = next[j], next[i] })
		layer = next
	}
	return total
}
