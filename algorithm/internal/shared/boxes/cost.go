package boxes

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
)

// The walkers of a listing share out the first block that has manyChoices.
const manyChoices = 200

var errCostly = errors.New("the sample is too costly")

// sampled is a choice that stands for weight of them.
type sampled struct {
	state
	weight, importance, priority float64
}

// sample keeps the choices of highest priority, with weights that leave all sums unbiased.
// This is the priority sampling of Duffield, Lund and Thorup.
type sample struct {
	size      int
	kept      []sampled
	threshold float64
}

func (s *sample) trim() {
	if len(s.kept) > s.size {
		slices.SortFunc(s.kept, func(a, b sampled) int { return cmp.Compare(b.priority, a.priority) })
		s.kept, s.threshold = s.kept[:s.size], s.kept[s.size].priority
	}
}

// Cost estimates the time to list the unit vectors, in nanoseconds, from a seeded sample of
// the choices in each block. It takes about the given time.
func (s *Search) Cost(ctx context.Context, time float64) (float64, error) {
	w, random := s.newWalker(), rand.New(rand.NewPCG(1, 1))
	share := time / float64(len(s.blocks))
	now, next := []sampled{{state: w.states[0], weight: 1}}, sample{}
	var weight, cost float64
	var boxStart int
	w.pause = func() error {
		if float64(w.work-boxStart) > time {
			return errCostly
		}
		return ctx.Err()
	}
	w.next = func(index int) error {
		importance := w.importance(index - 1)
		if priority := weight * importance / (1 - random.Float64()); priority > next.threshold {
			own := state{slices.Clone(w.states[index].y), slices.Clone(w.states[index].ties)}
			if next.kept = append(next.kept, sampled{own, weight, importance, priority}); len(next.kept) >= 2*next.size {
				next.trim()
			}
		}
		return nil
	}
	choices := 1.0
	s.split = 0
	for index := 0; index < len(s.blocks) && len(now) > 0; index++ {
		random.Shuffle(len(now), func(i, j int) { now[i], now[j] = now[j], now[i] })
		// A box takes some r² operations at the least.
		next = sample{size: int(min(max(share/float64(20*s.r*s.r), 32), 4096))}
		start, tried, own := w.work, 0, 0.0
		for ; tried < len(now) && float64(w.work-start) <= 4*share; tried++ {
			w.states[index], weight = now[tried].state, now[tried].weight
			for k := range s.blocks[index].coordinate {
				w.close(k, now[tried].y)
			}
			boxStart = w.work
			if err := w.expand(index); errors.Is(err, errCostly) {
				return max(cost+16*choices*time, s.volumeCost()), nil
			} else if err != nil {
				return 0, err
			}
			own += weight * float64(w.work-boxStart)
		}
		if choices < manyChoices {
			s.split = index + 1
		}
		untried := float64(len(now)) / float64(tried)
		next.trim()
		now, choices, cost = next.kept, 0, cost+own*untried
		for i, c := range now {
			now[i].weight = untried * max(c.weight, next.threshold/c.importance)
			choices += now[i].weight
		}
	}
	return cost + choices*zlattice.VectorWork(s.n*s.r), nil
}

// importance guesses the work below the choice just made in a block. That falls exponentially
// with the part of the norm that is used, as far as the trace shows it.
func (w *walker) importance(index int) float64 {
	b := &w.blocks[index]
	at, y := &w.coordinates[b.coordinate], w.states[index+1].y[b.offset:][:w.r]
	centre, half := w.box(b, y)
	left := 0.0
	for j, c := range centre {
		left += at.room[j*b.run] * (1 - c*c/(half[j]*half[j]))
	}
	return math.Exp2(float64(min(w.r, 32)) * left / float64(len(centre)))
}

// volumeCost is the Gaussian heuristic, for boxes too large to sample. The first k coordinates
// lie in a ball of dimension k in each embedding, and each of their points opens a box.
func (s *Search) volumeCost() (cost float64) {
	r, logCovolume := float64(s.r), 0.0
	for k := range max(s.n-1, 1) {
		logCovolume += math.Ln2 * (s.normBits[k] + s.tower.Field.Discriminant.Log2()/2)
		for _, axis := range s.axes[k][k] {
			logCovolume += math.Log(axis)
		}
		logGamma, _ := math.Lgamma(float64(k+1)/2 + 1)
		cost += 10 * r * r * math.Exp(r*(float64(k+1)/2*math.Log(math.Pi)-logGamma)-logCovolume) / float64(1+len(s.ties))
	}
	return cost
}
