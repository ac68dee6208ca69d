package graphtree

import (
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/inertia"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/internal/graphs"
)

// view is a matrix Z of the graph whose spectrum is known. It has apart + step·Aᵤᵥ off
// the diagonal, and corner + perDegree·dᵥ + Aᵥᵥ on it.
type view struct {
	apart, step, corner, perDegree float64
	n                              float64
	tests                          []inertia.Test
}

// vertex is what a view needs of a finished vertex. The side is ±1.
type vertex struct{ degree, loop, side int32 }

func (z *view) diagonal(v vertex) float64 {
	return z.corner + z.perDegree*float64(v.degree) + float64(v.loop)
}

// length returns (Z²)ᵥᵥ.
func (z *view) length(v vertex) float64 {
	own := z.diagonal(v)
	return own*own + z.apart*z.apart*(z.n-1) + (2*z.apart+z.step)*z.step*float64(v.degree)
}

// entries returns Zᵤᵥ and (Z²)ᵤᵥ, from Aᵤᵥ and the number of common neighbours.
func (z *view) entries(u, v vertex, joined, common int32) (entry, product float64) {
	entry = z.apart + z.step*float64(joined)
	product = z.step*z.step*float64(common) + entry*(z.diagonal(u)+z.diagonal(v))
	if z.apart != 0 {
		product += z.apart * (z.apart*(z.n-2) + z.step*float64(u.degree+v.degree-2*joined))
	}
	return entry, product
}

// span is an interval of integers.
type span struct{ low, high int32 }

// commonNeighbours bounds their number by the 2 by 2 minors of every view.
func (q *Question) commonNeighbours(u, v vertex, joined int32) span {
	low, high := 0.0, float64(q.n)
	for i := range q.views {
		z := &q.views[i]
		entry, product := z.entries(u, v, joined, 0)
		from, to := inertia.InnerProducts(z.tests, inertia.Pair{
			UU: z.diagonal(u), VV: z.diagonal(v), LengthU: z.length(u), LengthV: z.length(v),
			UV: entry, Sides: float64(u.side * v.side),
		})
		low, high = max(low, (from-product)/(z.step*z.step)), min(high, (to-product)/(z.step*z.step))
	}
	if low > high {
		return span{1, 0}
	}
	return span{int32(math.Ceil(low)), int32(math.Floor(high))}
}

// fringeMost is the most negative eigenvalues of a test that looks at open vertices.
// Tests that allow more cost more than they cut on the named graphs.
const fringeMost = 1

// chooseTests reports false if a spectrum is not real.
func (q *Question) chooseTests(work *tree.Work) bool {
	own := view{step: 1, n: float64(q.n)}
	known, rest, possible := inertia.Known{Size: q.n}, q.Phi, true
	switch q.Kind {
	case graphs.Laplacian:
		own.step, own.perDegree, known.HasFlat = -1, 1, true
	case graphs.Signless:
		own.perDegree = 1
	case graphs.Seidel:
		own.apart, own.step = 1, -2
	default:
		known.HasFlat, known.Flat = q.degree != unknown, float64(max(q.degree, 0))
	}
	if known.HasFlat = known.HasFlat && q.Cuts.Has(tree.Deflation); known.HasFlat {
		rest, possible = rest.Without(int64(known.Flat))
	}
	spectrum, allReal := inertia.Eigenvalues(rest, work)
	if !possible || !allReal {
		return false
	}
	known.Spectrum, known.Symmetric = spectrum, q.bipartite() && !known.HasFlat
	if q.Cuts.Has(tree.Fringe) && own.perDegree == 0 && q.loops == 0 {
		q.fringe = known.Linear(fringeMost)
	}
	if _, split := rest.Without(int64(q.degree)); known.HasFlat && q.degree > 0 && !split {
		q.readConnected(&known)
	}
	own.tests = known.Quadratic()
	q.views = []view{own}
	if q.PhiPlusJ != nil && !q.addSecondView(own, work) {
		return false
	}
	return q.boundDegrees()
}

// readConnected uses that a regular graph is connected. The spectrum lacks its degree.
func (q *Question) readConnected(known *inertia.Known) {
	if q.bipartite() && known.Spectrum[0].Count == 1 {
		known.Alternates, known.Symmetric = true, true
		known.Spectrum = known.Spectrum[1:]
	}
}

// addSecondView adds Y − J, which for an adjacency matrix speaks of the complement.
func (q *Question) addSecondView(z view, work *tree.Work) bool {
	spectrum, allReal := inertia.Eigenvalues(q.plusJ(-1), work)
	known := inertia.Known{Size: q.n, Spectrum: spectrum}
	z.apart, z.corner, z.tests = z.apart-1, z.corner-1, known.Quadratic()
	q.views = append(q.views, z)
	return allReal
}

// boundDegrees keeps the degrees that the diagonals of the tests allow.
func (q *Question) boundDegrees() bool {
	q.minDegree, q.maxDegree = 0, q.n-1
	if q.degree != unknown {
		q.minDegree, q.maxDegree = q.degree, q.degree
	}
	if !q.Cuts.Has(tree.Minors) || q.loops > 0 {
		return true
	}
	barred := func(degree int) bool {
		v := vertex{degree: int32(degree)}
		return slices.ContainsFunc(q.views, func(z view) bool {
			low, high := inertia.Lengths(z.tests, z.diagonal(v))
			return z.length(v) < low || z.length(v) > high
		})
	}
	for q.minDegree <= q.maxDegree && barred(q.minDegree) {
		q.minDegree++
	}
	for q.minDegree <= q.maxDegree && barred(q.maxDegree) {
		q.maxDegree--
	}
	return q.minDegree <= q.maxDegree
}

// Bytes bounds the memory of one Tree.
func (q *Question) Bytes() int64 {
	// In units of one decomposition: the cursors, the cells of all tiers, and their sets.
	tests := 6*len(q.fringe) + 2*insideRowTests + 24 + q.n/32
	for _, z := range q.views {
		tests += len(z.tests) + 2
	}
	return inertia.BlockBytes(tests, q.n)
}
