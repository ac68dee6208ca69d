package lattice

import (
	"context"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/search"
	"github.com/cospec/cospec/algorithm/internal/zlattice"
)

// A stage is a set of nodes at one place that holds all its self-dual lattices.
// Any choice of one stage at each place gives the same answer. Early stages are few
// dense lattices and late ones many sparse lattices; this file picks the stages of
// least estimated time, which is in nanoseconds throughout.
type stage struct {
	nodes []*node
	// Binary logarithms: of the number of nodes, of a typical one's index over a
	// self-dual lattice, and of the number of cosets in all of them.
	count, density, cosets float64
}

// frontier is the descent at one place, densest nodes first.
type frontier struct {
	stages []stage // by increasing count and decreasing density
	nodes  []*node
	// open is the greatest density among the nodes to split, and next the time to do so.
	open, next, spent float64
	fewestCosets      stage
	stepTime          float64
	nodeBytes         int64
}

func (s *Space) newFrontier(p *place) *frontier {
	entries := p.multiplicity * p.multiplicity * p.ring.Size
	f := &frontier{
		stepTime:  6000 + 40*float64(entries*p.multiplicity)*(1+float64(p.ring.Size)/2),
		nodeBytes: int64(400 + 6*entries*search.IntBytes),
	}
	f.fewestCosets.cosets = math.Inf(1)
	if p.envelope != nil {
		f.nodes = []*node{p.envelope}
	}
	f.record(s.walksCosets())
	return f
}

func (f *frontier) record(cosets bool) {
	f.open, f.next = 0, math.Inf(1)
	var weight, cosetCount, densest float64
	for _, n := range f.nodes {
		densest = max(densest, n.density)
	}
	for _, n := range f.nodes {
		weight += math.Exp2((n.density - densest) / 2)
		if cosets {
			cosetCount += math.Exp2(min(n.cosetBits(), 900))
		}
		if !n.final && n.density > f.open {
			f.open, f.next = n.density, f.stepTime
		} else if !n.final && n.density == f.open {
			f.next += f.stepTime
		}
	}
	count := float64(len(f.nodes))
	now := stage{f.nodes, math.Log2(count), densest + 2*math.Log2(weight/count), math.Log2(cosetCount)}
	if now.cosets <= f.fewestCosets.cosets {
		f.fewestCosets = now
	}
	for len(f.stages) > 0 && f.stages[len(f.stages)-1].count >= now.count {
		f.stages = f.stages[:len(f.stages)-1]
	}
	f.stages = append(f.stages, now)
}

// refine splits the densest open nodes. Children are less dense than their parents,
// so a lattice that is met twice is still in the frontier.
func (f *frontier) refine(ctx context.Context, s *Space) error {
	var nodes []*node
	var seen map[string]bool
	for _, n := range f.nodes {
		if n.final || n.density != f.open {
			nodes = append(nodes, n)
			continue
		}
		children, err := n.split(ctx)
		if err != nil {
			return err
		}
		if n.final {
			nodes = append(nodes, n)
		}
		if seen == nil && len(f.nodes) > 1 {
			seen = make(map[string]bool, 2*len(f.nodes))
			for _, known := range f.nodes {
				seen[known.lattice.Key()] = true
			}
		}
		for _, lattice := range children {
			if seen != nil {
				key := lattice.Key()
				if seen[key] {
					continue
				}
				seen[key] = true
			}
			if child := n.newNode(lattice); child != nil {
				nodes = append(nodes, child)
			}
		}
		if err := s.reserve(f.nodeBytes * int64(len(children))); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	f.nodes, f.spent = nodes, f.spent+f.next
	f.record(s.walksCosets())
	return nil
}

// descentShare is the part of the estimated search time that the descent may take.
var descentShare = 0.5

// plan descends for as long as that is cheap beside the search that it shortens. It
// returns no stages if some place has no self-dual lattice.
func (s *Space) plan(ctx context.Context, places []*place) (chosen []stage, time float64, err error) {
	frontiers := make([]*frontier, len(places))
	for i, p := range places {
		frontiers[i] = s.newFrontier(p)
	}
	for spent := 0.0; ; {
		if slices.ContainsFunc(frontiers, func(f *frontier) bool { return len(f.nodes) == 0 }) {
			return nil, 0, nil
		}
		chosen, time = s.cheapest(frontiers)
		var next *frontier
		for _, f := range frontiers {
			if f.open > 0 && (next == nil || (f.spent+f.next)/f.open < (next.spent+next.next)/next.open) {
				next = f
			}
		}
		if next == nil || spent+next.next > descentShare*time {
			return chosen, time, nil
		}
		spent += next.next
		if err := next.refine(ctx, s); err != nil {
			return nil, 0, err
		}
	}
}

// cheapest moves, from the earliest stages on, the place that sheds the most density
// for its growth in number, and keeps the best choice on the way.
func (s *Space) cheapest(frontiers []*frontier) (chosen []stage, time float64) {
	chosen, time = make([]stage, len(frontiers)), math.Inf(1)
	if s.walksCosets() {
		var count, cosets float64
		for i, f := range frontiers {
			chosen[i] = f.fewestCosets
			count, cosets = count+chosen[i].count, cosets+chosen[i].cosets
		}
		if time = math.Exp2(count) * s.cosetTime(cosets-count); time < s.reductionTime(0) {
			return chosen, time
		}
	}
	for at := make([]int, len(frontiers)); ; {
		var count, density, steepest float64
		mover, target := -1, 0
		for i, f := range frontiers {
			here := f.stages[at[i]]
			count, density = count+here.count, density+here.density
			for j := at[i] + 1; j < len(f.stages); j++ {
				if slope := (here.density - f.stages[j].density) / (f.stages[j].count - here.count); slope > steepest {
					steepest, mover, target = slope, i, j
				}
			}
		}
		if t := math.Exp2(count) * (s.reductionTime(density) + s.enumerationTime(density)); t <= time {
			time = t
			for i, f := range frontiers {
				chosen[i] = f.stages[at[i]]
			}
		}
		if mover < 0 {
			return chosen, time
		}
		at[mover] = target
	}
}

func (s *Space) walksCosets() bool { return s.Field.Degree == 1 && s.Gram == nil }

func (s *Space) cosetTime(bits float64) float64 {
	if bits > maxCosetBits {
		return math.Inf(1)
	}
	return 500 + math.Exp2(bits)*float64(25+s.X.N)
}

// slope is the fall in log₂ of the Gram–Schmidt lengths from one vector of a reduced
// basis to the next.
const slope = 0.04

// window is the number of dimensions in which a glued lattice looks random. In the
// others a large one keeps the basis of O_Kⁿ.
func (s *Space) window(density float64) int {
	m := s.X.N * s.Field.Degree
	if s.Field.Degree > 2 {
		return m
	}
	return min(m, 30+int(math.Sqrt(2*density/slope)))
}

func (s *Space) reductionTime(density float64) float64 {
	m, w := float64(s.X.N*s.Field.Degree), float64(s.window(density))
	return 10000 + 10*m*m*m + 3*w*w*w*w
}

func (s *Space) enumerationTime(density float64) float64 {
	w, r := s.window(density), float64(s.Field.Degree)
	mean := (s.Field.Discriminant.Log2()/r-math.Log2(r))/2 - density/float64(w)
	return zlattice.Estimate(w, func(i int) float64 { return mean + slope*(float64(w-1)/2-float64(i)) })
}
