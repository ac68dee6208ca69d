package lattice

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/boxes"
	"github.com/cospec/cospec/algorithm/internal/shared/bundles"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// part is a lattice of the search over a large field.
type part struct {
	*parts
	planner.Measure
	// whole is the lattice that it was taken from, by the last of the choices in a division.
	whole    *part
	division *bundles.Division
	choices  []int
	// next is the best division of its own, once that has been looked for.
	next planner.Division

	// isFirst says that no lattice has been listed before it, and hasFailed that a listing of its own has passed its budget.
	isFirst, hasFailed bool
	// sampled is the time that the boxes' estimate was given.
	sampled float64

	// The ball is set up when this lattice or one of its parts needs it.
	ballOnce sync.Once
	ballErr  error
	ball     *zlattice.Lattice
	ballDen  exact.Int
	boxes    *boxes.Search
	boxesDen exact.Int
}

// divide returns the division that goes on from p: the one that it is in the middle of, or else its own.
func (p *part) divide() (division *bundles.Division, choices []int) {
	if p.isHalfway() {
		return p.division, p.choices
	}
	return p.sites.Divide(p.Bundles, p.Symmetries, p.next.Site, p.next.Cover), nil
}

func (p *part) isHalfway() bool { return p.division != nil && len(p.choices) < len(p.division.Sites) }

// choose returns the part with one more choice.
func (p *part) choose(division *bundles.Division, choices []int) *part {
	q, last := &part{parts: p.parts, whole: p, division: division, choices: choices}, len(choices)-1
	q.Measure = planner.Measure{Bundles: slices.Clone(p.Bundles), Symmetries: division.Symmetries(choices), IsPart: p.IsPart || p.Tried[planner.InBall]}
	q.Bundles[division.Sites[last]] = division.Covers[last][choices[last]]
	p.divider.Guess(&q.Measure, p.Measure)
	return q
}

func (p *part) nodes() []*descent.Node {
	nodes := make([]*descent.Node, len(p.Bundles))
	for site, b := range p.Bundles {
		nodes[site] = p.sites.Node(site, b)
	}
	return nodes
}

// estimate returns the time of the quickest way or of the best division.
func (p *part) estimate() float64 {
	_, best := p.Best()
	return min(best, p.next.Time)
}

// measure tries each way that might be the quickest, and finds the best division unless one is quick enough.
// It returns the time of those trials.
func (p *part) measure(ctx context.Context, patience float64) (time float64, err error) {
	for {
		_, best := p.Best()
		p.next = planner.Division{Time: math.Inf(1), Random: math.Inf(1)}
		if best > p.divider.LeastTime(p.IsPart) && p.Costs != [2]float64{} {
			automorphisms := len(p.Symmetries)
			if p.isHalfway() {
				automorphisms = p.division.Automorphisms()
			}
			p.next = p.divider.Divide(p.Measure, automorphisms)
		}
		way, isWorthTrying := p.divider.NextWay(p.Measure, p.estimate(), min(best, patience))
		if !isWorthTrying {
			return time, ctx.Err()
		}
		if way == planner.InBall {
			err = p.measureBall(ctx, min(best, max(p.divider.LeastTime(p.IsPart), min(patience, p.next.Random))))
		} else {
			err = p.measureBoxes(ctx, min(best, patience))
		}
		if err != nil {
			return time, err
		}
		p.Tried[way], time = true, time+p.divider.SetUpTime(way, p.IsPart)
	}
}

// reduce sets up the ball, from that of the whole if it can.
func (p *part) reduce(ctx context.Context) (*zlattice.Lattice, error) {
	p.ballOnce.Do(func() {
		if p.whole == nil || p.IsRebased() {
			lattice, den := p.Glue(p.nodes())
			p.ball, p.ballErr = zlattice.Reduce(ctx, p.subfields.Arrange(lattice), p.traceForm, p.unitTrace(den))
			p.ballDen = den
			return
		}
		whole, err := p.whole.reduce(ctx)
		if p.ballErr, p.ballDen = err, p.whole.ballDen; err != nil {
			return
		}
		site := p.division.Sites[len(p.choices)-1]
		functionals, modulus := p.sites.Node(site, p.Bundles[site]).Within(p.sites.Node(site, p.whole.Bundles[site]), p.ballDen)
		if p.ball, p.ballErr = whole.Restrict(ctx, functionals, modulus); p.ballErr == nil {
			p.ballErr = p.ball.Improve(ctx, 1)
		}
	})
	return p.ball, p.ballErr
}

func (p *part) measureBall(ctx context.Context, toBeat float64) error {
	ball, err := p.reduce(ctx)
	if err != nil {
		return err
	}
	err = ball.Improve(ctx, p.divider.Effort(p.Measure, ball.Cost(), toBeat))
	p.Costs[planner.InBall] = ball.Cost()
	return err
}

// A sample of the boxes takes a small share of the time to beat. Its thousands of choices in each block take 0.1 s at most.
const sampleShare, longestSample = 16, 1e8

func (p *part) sampleTime(toBeat float64) float64 {
	return min(max(toBeat, 2*p.divider.LeastTime(false))/sampleShare, longestSample)
}

func (p *part) measureBoxes(ctx context.Context, toBeat float64) (err error) {
	if p.boxes == nil {
		lattice, den := p.Glue(p.nodes())
		p.boxesDen = den
		p.boxes, err = p.subfields.prepare(ctx, boxes.Lattice{Numerators: lattice, Den: den, Symmetries: p.Symmetries})
	}
	if p.sampled = p.sampleTime(toBeat); err == nil {
		p.Costs[planner.InBoxes], err = p.boxes.Cost(ctx, p.sampled)
	}
	if errors.Is(err, boxes.ErrSkew) {
		p.Costs[planner.InBoxes], err = math.Inf(1), nil
	}
	return err
}

// list offers the unit vectors, up to the symmetries, unless the way passes its budget. Then it raises that way's cost,
// and offers nothing: what it has listed by then depends on the number of workers.
func (p *part) list(ctx context.Context, way planner.Way, budget float64) (done bool, err error) {
	var mutex sync.Mutex
	var units [][]exact.Int
	memory, den := p.Memory.Account(), [2]exact.Int{p.ballDen, p.boxesDen}[way]
	t := &trial{budget: budget, offer: func(v []exact.Int, _ exact.Int) error {
		mutex.Lock()
		defer mutex.Unlock()
		units = append(units, slices.Clone(v))
		return memory.Reserve(int64(len(v) * search.IntBytes))
	}}
	if way == planner.InBall {
		err = p.listBall(ctx, p.ball, den, t)
	} else {
		listing := p.boxes.Units(t.spend)
		err = p.share(ctx, p.Costs[way] >= p.tuning.ParallelTime, func(ctx context.Context) error { return listing.Run(ctx, p.visitor(ctx, den, t)) })
	}
	memory.Close()
	if _, isOver := errors.AsType[*planner.OverBudgetError](err); isOver {
		p.Costs[way], p.hasFailed = 4*max(budget, p.Costs[way]), true
		// A short sample may have put the boxes far too high.
		if way == planner.InBall && p.Tried[planner.InBoxes] && p.Costs[planner.InBoxes] < 1e4*budget && 2*p.sampled < p.sampleTime(budget) {
			return false, p.measureBoxes(ctx, budget)
		}
		return false, nil
	} else if errors.Is(err, boxes.ErrSkew) {
		p.Costs[way] = math.Inf(1)
		return false, nil
	}
	for _, v := range units {
		if err := cmp.Or(p.offer(v, den), ctx.Err()); err != nil {
			return false, err
		}
	}
	return err == nil, err
}
