package boxes

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
)

// sampleSize is how many choices stand for all those of a block.
const sampleSize = 256

var errCostly = errors.New("the sample is too costly")

type choice struct {
	x []float64
	state
}

// Cost estimates the time to list the unit vectors, in nanoseconds, from a seeded sample of
// the choices in each block. It is infinite if the sample alone takes more than the budget.
func (s *Search) Cost(ctx context.Context, budget float64) (float64, error) {
	w, random := s.newWalker(), rand.New(rand.NewPCG(1, 1))
	var following []choice
	var count int
	w.pause = func() error {
		if float64(w.work) > budget {
			return errCostly
		}
		return ctx.Err()
	}
	w.next = func(index int) error {
		at := count
		if count++; count <= sampleSize {
			following = append(following, choice{})
		} else if at = random.IntN(count); at >= sampleSize {
			return nil
		}
		now := w.states[index]
		following[at] = choice{slices.Clone(w.x), state{slices.Clone(now.value), slices.Clone(now.width), slices.Clone(now.room), now.started}}
		return nil
	}
	sample, weight, cost := []choice{{w.x, w.states[0]}}, 1.0, 0.0
	for index := 0; index < len(s.blocks) && len(sample) > 0; index++ {
		before := w.work
		following, count = nil, 0
		for _, c := range sample {
			w.x, w.states[index] = c.x, c.state
			if err := w.expand(index); errors.Is(err, errCostly) {
				return math.Inf(1), nil
			} else if err != nil {
				return 0, err
			}
		}
		cost += weight * float64(w.work-before)
		sample, weight = following, weight*float64(count)/float64(max(len(following), 1))
	}
	return cost + weight*float64(len(sample))*zlattice.VectorWork(len(s.rows)), nil
}
