package frames

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// The estimates here are in nanoseconds, from profiles of graphs on 12 to 20 vertices. They
// only steer: any choice of one stage at each place gives the same candidates.

func latticeWork(rank int) float64 { return 10000 + 50*math.Pow(float64(rank), 3) }

func pairWork(rank int) float64 { return 200 + 30*float64(rank) }

func matrixWork(n int) float64 { return 20000 + 10*math.Pow(float64(n), 3) }

const entryWork = 300

func splitWork(p *place) float64 {
	return 10000 + 50*math.Pow(float64(len(p.metric.Gram)), 3)*float64(p.ring.Size*p.ring.Size)
}

// stage is a set of lattices at one place that holds those of all frames.
type stage struct {
	nodes []*node
	// volume is the number of vectors in all of them, as a share of the envelope's.
	volume float64
}

// frontier is the descent at one place, which splits the largest lattices first.
type frontier struct {
	*place
	stages []stage
	chosen int
	seen   map[string]bool
	// open holds the largest of the last stage's lattices that are not final.
	open  []*node
	spent float64
}

func (f *frontier) record(nodes []*node) {
	now := stage{nodes: nodes}
	f.open = nil
	for _, n := range nodes {
		now.volume += math.Exp2(-n.shed)
		switch {
		case f.isFinal(n):
		case f.open == nil || n.shed < f.open[0].shed:
			f.open = []*node{n}
		case n.shed == f.open[0].shed:
			f.open = append(f.open, n)
		}
	}
	f.stages = append(f.stages, now)
}

func (f *frontier) last() []*node { return f.stages[len(f.stages)-1].nodes }

func (f *frontier) nextWork() float64 { return float64(len(f.open)) * splitWork(f.place) }

// price is the time spent on a place for each bit that it may still shed.
func (f *frontier) price() float64 { return (f.spent + f.nextWork()) / (f.open[0].excess + 0.1) }

// refine splits the open lattices. Children are smaller than their parents, so a lattice
// that is met twice is still in the frontier.
func (f *frontier) refine(ctx context.Context, memory *search.Meter) error {
	nodes := slices.DeleteFunc(slices.Clone(f.last()), func(n *node) bool { return !f.isFinal(n) && n.shed == f.open[0].shed })
	for _, n := range f.open {
		children, err := f.children(ctx, n, f.seen)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		rank := len(n.lattice.Rows)
		if err := memory.Reserve(int64(len(children) * (400 + 3*rank*rank*f.ring.Size*search.IntBytes))); err != nil {
			return err
		}
		nodes = append(nodes, children...)
	}
	f.spent += f.nextWork()
	f.record(nodes)
	return nil
}

// plan is the descent at all places of one envelope.
type plan struct {
	frontiers []*frontier
	rank      int
	// vectors estimates the number of short vectors of the envelope.
	vectors float64
}

func (p *plan) time() float64 {
	lattices, vectors := 1.0, p.vectors
	for _, f := range p.frontiers {
		lattices, vectors = lattices*float64(len(f.stages[f.chosen].nodes)), vectors*f.stages[f.chosen].volume
	}
	return lattices*latticeWork(p.rank) + vectors*zlattice.VectorWork(p.rank)
}

// choose moves one place to its best stage, given the others.
func (p *plan) choose(f *frontier) {
	best, least := 0, math.Inf(1)
	for f.chosen = range f.stages {
		if time := p.time(); time <= least {
			best, least = f.chosen, time
		}
	}
	f.chosen = best
}

// descend refines for as long as that is cheap beside the search that it shortens.
func (s *searcher) descend(ctx context.Context, envelope space, memory *search.Meter) (*plan, error) {
	p := &plan{rank: len(envelope.x), vectors: math.Exp2(min(envelope.density(), 900))}
	isWorth := func(work float64) bool { return work <= s.descentShare*(p.time()-latticeWork(p.rank)/2) }
	if !isWorth(latticeWork(p.rank)) {
		return p, nil
	}
	for _, at := range s.placesAt(envelope, s.sites) {
		f := &frontier{place: at, seen: map[string]bool{}}
		f.record([]*node{at.envelope})
		p.frontiers = append(p.frontiers, f)
	}
	for spent := 0.0; ; {
		open := slices.DeleteFunc(slices.Clone(p.frontiers), func(f *frontier) bool { return f.open == nil })
		if len(open) == 0 {
			return p, nil
		}
		next := slices.MinFunc(open, func(a, b *frontier) int { return cmp.Compare(a.price(), b.price()) })
		if spent += next.nextWork(); !isWorth(spent) {
			return p, nil
		}
		if err := s.spend(ctx, next.nextWork()); err != nil {
			return nil, err
		}
		if err := next.refine(ctx, memory); err != nil {
			return nil, err
		}
		p.choose(next)
		if len(next.last()) == 0 {
			return p, nil
		}
		for _, f := range p.frontiers {
			p.choose(f)
		}
	}
}

// density is −log₂ of the volume of a fundamental cell.
func (v space) density() float64 {
	var q semidefinite
	var earlier []projection
	for i, row := range v.gram {
		u := projection{residual: row[i]}
		for j, pivot := range earlier {
			u = q[:j].past(u, pivot, q[:j].product(u, pivot, row[j]))
		}
		q, earlier = q.with(u), append(earlier, u)
	}
	return (float64(len(q))*v.den.Log2() - q.minor().Log2()) / 2
}

// lattices yields a basis for each way to pick one lattice at every place.
func (p *plan) lattices() iter.Seq[matrix] {
	exponent := exact.One
	conditions := make([][]matrix, len(p.frontiers))
	for i, f := range p.frontiers {
		exponent = exact.LCM(exponent, f.ring.Modulus)
		for _, n := range f.stages[f.chosen].nodes {
			conditions[i] = append(conditions[i], f.conditions(n))
		}
	}
	return func(yield func(matrix) bool) {
		var glue func(picked []matrix) bool
		glue = func(picked []matrix) bool {
			if len(picked) < len(conditions) {
				return !slices.ContainsFunc(conditions[len(picked)], func(c matrix) bool { return !glue(append(picked, c)) })
			}
			glued := zlattice.NewTriangular(p.rank, exact.One, exponent)
			for i, functionals := range picked {
				for _, w := range functionals {
					glued.Impose(w, p.frontiers[i].ring.Modulus)
				}
			}
			glued.Normalize()
			return yield(glued.Rows)
		}
		glue(nil)
	}
}
