package rows

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
)

// An estimate follows probeStates states down the tree, within probeWork operations.
// On the named graphs that comes within a factor of 3 or so of the truth.
const (
	probeStates = 1 << 8
	probeWork   = 1 << 28
)

// Estimate returns about how many operations the whole search takes. It is the same on
// every run. Where one state has too many children to list, it is far too low.
func Estimate(ctx context.Context, p *Problem) (float64, error) {
	work := &tree.Work{}
	work.Poll = func() bool { return ctx.Err() == nil && work.Done < probeWork }
	q, err := p.ask(work)
	if err != nil || work.Stopped {
		return math.Inf(1), ctx.Err()
	}
	if q == nil {
		return float64(work.Done), nil
	}
	memory := p.Memory.Account()
	defer memory.Close()
	if err := memory.Reserve(q.Bytes()); err != nil {
		return math.Inf(1), err
	}
	return float64(work.Done) + probe(ctx, q, len(p.Phi)-1, probeStates, probeWork), ctx.Err()
}

// probe is Knuth's estimate, with a sample of states at each depth in place of one.
func probe(ctx context.Context, q question, n, sample int, budget int64) (total float64) {
	var limit int64
	work := &tree.Work{}
	work.Poll = func() bool { return ctx.Err() == nil && work.Done < limit }
	w, random := walker{Tree: q.Tree(work)}, rand.New(rand.NewPCG(1, 0))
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
		for s := range slices.Values(layer) {
			if work.Stopped {
				break
			}
			w.goTo(s)
			w.Expand(collect)
			expanded++
		}
		total += width * float64(work.Done-start) / float64(expanded)
		width *= float64(children) / float64(expanded)
		random.Shuffle(len(next), func(i, j int) { next[i], next[j] = next[j], next[i] })
		layer = next
	}
	return total
}
