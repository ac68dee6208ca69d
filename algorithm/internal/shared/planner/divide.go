package planner

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/shared/descent"
)

// Over a large field the lattices of one plan differ in cost by factors of a thousand, and
// no estimate from the density sees which are slow. So each is measured, and only a slow one
// is divided further.

// Way is a way to list the unit vectors of a lattice.
type Way int

// The ball is that of the trace form.
const (
	InBall Way = iota
	InBoxes
)

// Measure is what trials have shown of a lattice.
type Measure struct {
	Nodes []*descent.Node
	// Symmetries are the automorphisms that keep it.
	Symmetries []int
	// Costs holds the time for each way, without its set-up. It is 0 until that way has been tried.
	Costs [2]float64
}

// SetUpTime is what a way takes before it can estimate the rest.
func (p *Planner) SetUpTime(way Way) float64 {
	m, n := float64(p.rank), float64(p.space.X.N)
	switch {
	case way == InBall:
		// A Hermite form and a Gram matrix. LLL has few swaps to make along the subfields.
		return p.tuning.SetUp[way] * (1e4 + 12*m*m*m*(1+m/100))
	case p.boxes:
		// Hermite forms that are sparse, a reduction of small rank, and an inverse by n products.
		return p.tuning.SetUp[way] * (2e6 + (300+n*n)*m*m)
	}
	return math.Inf(1)
}

// failureTime is about what a trial takes that passes the first budget.
func (p *Planner) failureTime() float64 { return 4 * min(p.SetUpTime(InBall), p.SetUpTime(InBoxes)) }

// NextWay returns the way that promises least time, and its part of the budget, which is 0 if
// it would not keep to that. While the other way is untried, it gets a few of that one's set-ups.
func (p *Planner) NextWay(m Measure, budget float64) (way Way, part float64) {
	times := [2]float64{p.SetUpTime(InBall) + m.Costs[InBall], p.SetUpTime(InBoxes) + m.Costs[InBoxes]}
	if m.Costs[InBoxes] == 0 {
		// Boxes gain from each symmetry, and need the short dual vectors that come with them.
		// Without, they have taken a hundred times longer than the ball.
		times[InBoxes] *= min(math.Pow(float64(p.space.Field.Degree/len(m.Symmetries)), 3), 100)
	}
	if times[InBoxes] < times[InBall] {
		way = InBoxes
	}
	if m.Costs[way] == 0 && m.Costs[1-way] > 0 && p.SetUpTime(way) > 4*budget {
		way = 1 - way
	}
	switch {
	case m.Costs[way] > budget:
		return way, 0
	case m.Costs == [2]float64{}:
		return way, min(budget, 2*times[1-way])
	}
	return way, budget
}

// Root descends for half the time of a failed trial, and returns a plan of one lattice that
// holds all the self-dual ones. It has no stages if there are none.
func (p *Planner) Root(ctx context.Context) (Plan, error) {
	return p.descend(ctx, func() (Plan, float64) {
		plan := Plan{FirstBudget: p.failureTime()}
		for _, h := range p.sites {
			plan.Stages = append(plan.Stages, h.stages[0].nodes)
		}
		return plan, p.failureTime()
	})
}

// Divide returns a plan for a lattice that has passed its budget: its parts, or itself with a
// larger budget. The parts are judged by like, which is one of them or the whole.
//
// A longer descent might have saved the failed trials. An estimate far above their time is too
// rough to plan by, so the descent then stops, and the plan asks for another trial.
func (p *Planner) Divide(ctx context.Context, whole, like Measure) (Plan, error) {
	p.wasted += p.failureTime()
	plan, err := p.descend(ctx, func() (Plan, float64) {
		ladders := make([][]stage, len(whole.Nodes))
		for i, n := range whole.Nodes {
			if ladders[i] = p.sites[i].below(n); len(ladders[i][0].nodes) == 0 {
				return Plan{}, 0
			}
		}
		plan, least := p.division(ladders, whole, like)
		plan.Rough = least > 8*p.wasted
		return plan, min(least, 8*p.wasted) + p.wasted
	})
	next, spent := p.nextSite()
	if plan.Rough = plan.Rough && next != nil; plan.Rough {
		p.wasted = max(1.5*p.wasted, spent)
		plan.FirstBudget = min(plan.FirstBudget, p.wasted)
	}
	return plan, err
}

// division returns the best choice of stages within RoundBits, and the least time of any.
// Lattices that the symmetries permute are searched once.
func (p *Planner) division(ladders [][]stage, whole, like Measure) (best Plan, least float64) {
	least = math.Inf(1)
	other, symmetries := least, float64(len(whole.Symmetries))
	for s := range p.steps(ladders) {
		each := p.extrapolate(whole, whole, s.density, symmetries)
		if s.count > 0 {
			each = p.extrapolate(whole, like, s.density, symmetries/s.spread)
		}
		time := max(1, math.Exp2(s.count)/min(s.orbit, symmetries)) * each
		if s.count > 0 {
			other = min(other, time)
		}
		least = min(least, time)
		if time == least && (s.count <= p.tuning.RoundBits || best.Lattices() == 1) {
			best = Plan{Stages: s.stages(ladders), Time: time, FirstBudget: p.tuning.TrialSlack * each}
		}
	}
	// A lattice that stays whole may take a good part of what its division would.
	if best.Lattices() == 1 && !slices.ContainsFunc(p.sites, func(h history) bool { return h.open > 0 }) {
		best.FirstBudget = max(best.FirstBudget, min(other, 4*best.FirstBudget))
	}
	return best, least
}

// extrapolate returns the time for a part of some density and symmetry, from that of one like it.
//
// An empty lattice takes a hundredth of the set-up. Above that, the logarithm of the time grows as a
// power of the density. Between like and the whole that power is known, and below them it is
// one that was fitted to 4 by 4 matrices at degrees 16 and 24.
func (p *Planner) extrapolate(whole, like Measure, to, symmetries float64) float64 {
	offset := float64(p.space.Field.Degree) / 4
	relative := func(d float64) float64 { return (max(d, 0) + offset) / (max(sum(like.Nodes, density), 0) + offset) }
	least := math.Inf(1)
	for way, power := range [2]float64{InBall: 2.5, InBoxes: 2} {
		setUp := p.SetUpTime(Way(way))
		// An untried way is taken to be as slow as the other.
		bits := func(m Measure) float64 { return max(1, math.Log2(cmp.Or(m.Costs[way], m.Costs[1-way])/(setUp/100))) }
		if Way(way) == InBoxes {
			to += max(0, p.disorder(symmetries)-p.disorder(float64(len(like.Symmetries))))
		} else if span := relative(sum(whole.Nodes, density)); span > 1 && relative(to) > 1 {
			power = max(1, math.Log(bits(whole)/bits(like))/math.Log(span))
		}
		least = min(least, setUp+setUp/100*math.Exp2(bits(like)*math.Pow(relative(to), power)))
	}
	return least
}

// disorder is the density that boxes seem to gain on a lattice that is random over the subfield
// that some symmetries fix. Its dual vectors have squares of n·δ/2πe, by the Gaussian heuristic, for the
// root discriminant δ, whose logarithm is taken to grow as that of the degree.
func (p *Planner) disorder(symmetries float64) float64 {
	r, n := float64(p.space.Field.Degree), float64(p.space.X.N)
	rootDiscriminant := p.space.Field.Discriminant.Log2() / r * math.Log2(r/max(symmetries, 1)) / math.Log2(r)
	return n * r * max(0, rootDiscriminant+math.Log2(n/(2*math.Pi*math.E))) / 2
}

// ladder is the stages below one node, as far as they are known.
type ladder struct {
	stages []stage
	// age is that of the last stage that was looked at.
	age int
}

func (h *history) below(n *descent.Node) []stage {
	if h.ladders == nil {
		h.ladders = map[*descent.Node]ladder{}
	}
	l, known := h.ladders[n]
	if !known {
		l.stages = []stage{newStage([]*descent.Node{n})}
	}
	for _, s := range h.stages {
		if s.age > l.age {
			l = ladder{push(l.stages, newStage(n.Parts(s.nodes))), s.age}
		}
	}
	h.ladders[n] = l
	return l.stages
}
