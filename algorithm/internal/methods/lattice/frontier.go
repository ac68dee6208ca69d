package lattice

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A stage is a set of nodes at one place that holds all its self-dual lattices.
// Any choice of one stage at each place gives the same answer. Early stages are few
// dense lattices and late ones many sparse lattices.
type stage struct {
	nodes []*node // densest first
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
		nodeBytes: 400 + p.bytes(6*p.multiplicity*p.multiplicity),
	}
	f.fewestCosets.cosets = math.Inf(1)
	if p.envelope != nil {
		f.nodes = []*node{p.envelope}
	}
	f.record(s.walksCosets())
	return f
}

// isUnbranched reports whether the one lattice so far can still be split.
func (f *frontier) isUnbranched() bool { return len(f.nodes) == 1 && f.open > 0 }

func (f *frontier) record(cosets bool) {
	f.open, f.next = 0, math.Inf(1)
	var weight, cosetCount, densest float64
	for _, n := range f.nodes {
		densest = f.nodes[0].density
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
	slices.SortStableFunc(nodes, func(a, b *node) int { return cmp.Compare(b.density, a.density) })
	f.nodes, f.spent = nodes, f.spent+f.next
	f.record(s.walksCosets())
	return nil
}
