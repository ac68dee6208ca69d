package rows

import (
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
)

// Estimate returns about how many operations the whole search takes. It is the same on
// every run. Where one state has too many children to list, it is far too low.
func Estimate(ctx context.Context, p *Problem) (float64, error) {
	work := &tree.Work{}
	work.Poll = func() bool { return ctx.Err() == nil && work.Done < probeWork }
	q, err := p.ask(ctx, work)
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
	n := len(p.Phi) - 1
	return float64(work.Done) + probe(ctx, q, chooseRule(ctx, q, n), n, probeStates, probeWork), ctx.Err()
}

const (
	// glanceWork is a short probe, and worthChoosing the search that earns more of them.
	glanceWork    = 1 << 25
	worthChoosing = 1 << 30
)

// chooseRule returns the rule with the smallest tree. The first rule is kept unless
// another is twice as good, since probes are noisy.
func chooseRule(ctx context.Context, q question, n int) (best int) {
	if q.Rules() == 1 {
		return 0
	}
	least := probe(ctx, q, 0, n, probeStates/2, glanceWork)
	if least < worthChoosing {
		return 0
	}
	each := int64(min(least/32, probeWork/2))
	sample := probeStates * int(1+each/glanceWork)
	least = probe(ctx, q, 0, n, sample, each) / 2
	for rule := 1; rule < q.Rules(); rule++ {
		if size := probe(ctx, q, rule, n, sample, each); size < least {
			best, least = rule, size
		}
	}
	return best
}

// probe is Knuth's estimate, with a sample of states at each depth in place of one.
func probe(ctx context.Context, q question, rule, n, sample int, budget int64) (total float64) {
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
		total += width * float64(work.Done-start) / float64(expanded)
		width *= float64(children) / float64(expanded)
		random.Shuffle(len(next), func(i, j int) { next[i], next[j] = next[j], next[i] })
		layer = next
	}
	return total
}
