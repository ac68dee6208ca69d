// Package graphtree is the tree of the row search for matrices that a graph fixes by
// its edges and degrees: adjacency, with or without loops, Laplacian, signless and Seidel.
//
// Open vertices with the same finished neighbours form a cell, so a row is a degree
// and a count of neighbours for each cell.
package graphtree

import (
	"math"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/inertia"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// Wanted asks for the graphs whose matrix Y of that kind has the polynomial Phi.
type Wanted struct {
	// PhiPlusJ, if set, is the polynomial of Y + J.
	Phi, PhiPlusJ inertia.Polynomial
	Kind          graphs.Kind
	Loops         bool
	Cuts          tree.Cuts
}

// unknown stands for a count that the spectrum does not give.
const unknown = -1

// Question is what the spectrum says of the graphs. Trees share it, and only read it.
type Question struct {
	// Wanted is the question as it is searched; asked is the kind of the answers.
	Wanted
	asked        graphs.Kind
	complemented bool
	n            int
	// switching says that the first vertex is made isolated by Seidel switching.
	switching bool

	edges, loops int
	// degree is that of every vertex, or unknown.
	degree, minDegree, maxDegree int
	// squares is Σd² or unknown; third and fourth are traces of powers of Y.
	squares, third, fourth int64
	// No cycle is shorter than girth, and no odd one than oddGirth.
	girth, oddGirth int

	views  []view
	fringe []inertia.Test
}

// New returns nil if no graph has that spectrum, or if the work is stopped.
func New(w Wanted, work *tree.Work) *Question {
	if w.Kind == "" || w.Loops {
		w.Kind = graphs.Adjacency
	}
	q := &Question{Wanted: w, asked: w.Kind, n: w.Phi.Degree(), degree: unknown}
	if !q.readCounts() {
		return nil
	}
	if w.Cuts.Has(tree.Regularity) && !q.simplify() {
		return nil
	}
	q.readCycles()
	if !q.chooseTests(work) {
		return nil
	}
	return q
}

// All returns the question that every graph on n vertices answers.
func All(n int, kind graphs.Kind) *Question {
	return &Question{
		Wanted: Wanted{Cuts: tree.Isomorphs}, asked: kind, n: n,
		edges: unknown, degree: unknown, maxDegree: n - 1, girth: 3, oddGirth: 3,
	}
}

// readCounts takes the numbers of edges and loops from the traces.
func (q *Question) readCounts() bool {
	p, ok := traces(q.Phi)
	if !ok {
		return false
	}
	n := int64(q.n)
	q.squares, q.third, q.fourth = unknown, p[3], p[4]
	twiceEdges := p[2] - p[1]
	switch q.Kind {
	case graphs.Laplacian, graphs.Signless:
		twiceEdges, q.squares = p[1], p[2]-p[1]
		if q.Kind == graphs.Laplacian {
			q.PhiPlusJ = nil // L's spectrum fixes that of L + J
		}
	case graphs.Seidel:
		q.switching, q.edges = q.PhiPlusJ == nil, unknown
		return p[1] == 0 && p[2] == n*(n-1)
	default:
		q.loops = int(p[1])
		if p[1] < 0 || p[1] > n || p[1] > 0 && !q.Loops {
			return false
		}
		// tr (A + J)³ = tr A³ + 3Σd² + 3n·Σd + n³.
		if q.PhiPlusJ != nil && q.loops == 0 {
			plus, ok := traces(q.PhiPlusJ)
			q.squares = (plus[3]-p[3]-n*n*n)/3 - n*twiceEdges
			if !ok || q.squares < 0 {
				return false
			}
		}
	}
	q.edges = int(twiceEdges / 2)
	return twiceEdges >= 0 && twiceEdges%2 == 0 && twiceEdges <= n*(n-1) && q.squares >= unknown
}

// traces reports false if they are too large for any matrix of a graph.
func traces(f inertia.Polynomial) (p [5]int64, ok bool) {
	for r, sum := range f.PowerSums(4) {
		if p[r], ok = sum.Int64(); !ok || sum.BitLen() > 60 {
			return p, false
		}
	}
	return p, true
}

// simplify turns a question about a regular graph into one about its adjacency matrix,
// and a dense graph into its complement where the spectrum of that is known.
func (q *Question) simplify() bool {
	if q.Kind == graphs.Seidel || q.loops > 0 {
		return true
	}
	n, mean := int64(q.n), int64(2*q.edges/q.n)
	rest, hasMean := q.Phi.Without(mean)
	regular := 2*q.edges%q.n == 0
	if q.Kind == graphs.Adjacency {
		// The mean degree is at most the largest eigenvalue, and equal only if regular.
		regular = regular && hasMean && !rest.HasRootAbove(mean)
	} else {
		regular = regular && q.squares == n*mean*mean
	}
	switch {
	case regular && q.Kind != graphs.Adjacency:
		q.Phi, q.PhiPlusJ = q.Phi.Shifted(-mean), nil
		if q.Kind == graphs.Laplacian {
			q.Phi = q.Phi.Negated()
		}
		q.Kind = graphs.Adjacency
		return q.readCounts() && q.simplify()
	case regular:
		q.degree, q.PhiPlusJ = int(mean), nil
	}
	if 4*q.edges <= q.n*(q.n-1) {
		return true
	}
	switch {
	case regular:
		q.degree = q.n - 1 - q.degree
		q.Phi = rest.Negated().Shifted(-1).With(int64(q.degree))
	case q.Kind == graphs.Laplacian:
		nonZero, ok := q.Phi.Without(0)
		if !ok {
			return false
		}
		q.Phi = nonZero.Negated().Shifted(n).With(0)
	case q.Kind == graphs.Adjacency && q.PhiPlusJ != nil:
		// The complement is −(A − J) − 1, and with J added it is −(A − 2J) − 1.
		q.Phi, q.PhiPlusJ = q.plusJ(-1).Negated().Shifted(-1), q.plusJ(-2).Negated().Shifted(-1)
	default:
		return true
	}
	q.complemented = true
	return q.readCounts()
}

// plusJ returns the polynomial of Y + tJ, which is linear in t as J has rank 1.
func (q *Question) plusJ(t int64) inertia.Polynomial {
	f := exact.Scaled(exact.New(1-t), q.Phi)
	exact.AddMul(f, exact.New(t), q.PhiPlusJ)
	return f
}

// readCycles finds the lengths that no cycle has.
func (q *Question) readCycles() {
	q.girth, q.oddGirth = 3, 3
	if q.Kind != graphs.Adjacency || q.loops > 0 || !q.Cuts.Has(tree.Cycles) {
		return
	}
	// The first odd power sum that is not 0 goes with the first odd coefficient.
	for q.oddGirth <= q.n && q.Phi[q.n-q.oddGirth].IsZero() {
		q.oddGirth += 2
	}
	if q.oddGirth > q.n {
		q.oddGirth = math.MaxInt32
	}
	if q.degree != unknown {
		q.girth = regularGirth(q.Phi, q.degree)
	}
}

func (q *Question) bipartite() bool { return q.oddGirth == math.MaxInt32 }

// regularGirth returns the first r for which closed walks of length r exist that never
// turn back. They are counted by the trace of Fᵣ(A), where F₁ = x, F₂ = x² − k and
// Fᵣ = xFᵣ₋₁ − (k − 1)Fᵣ₋₂.
func regularGirth(phi inertia.Polynomial, degree int) int {
	before, last := inertia.Polynomial(exact.Ints(0, 1)), inertia.Polynomial(exact.Ints(int64(-degree), 0, 1))
	var sums []exact.Int
	for r := 3; r <= phi.Degree(); r++ {
		next := last.With(0)
		exact.AddMul(next[:len(before)], exact.New(int64(1-degree)), before)
		if len(sums) <= r {
			sums = phi.PowerSums(2 * r)
		}
		if !exact.Dot(next, sums[:r+1]).IsZero() {
			return r
		}
		before, last = last, next
	}
	return 3
}
