package zlattice

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// Listing is an enumeration that any number of goroutines may share.
type Listing struct {
	*tree
	lattice *Lattice
	sieve   *sieve
}

// Short prepares to list, up to sign, every non-zero vector whose norm is at most the
// bound, and perhaps a few more.
func (l *Lattice) Short(ctx context.Context) (Listing, error) {
	if err := l.settle(ctx); err != nil {
		return Listing{}, err
	}
	m := len(l.norms)
	t := &tree{mu: l.mu, norms: l.norms, bounds: slices.Repeat([]float64{1 + 0x1p-20}, m)}
	widest := 0.0
	for depth, nodes := range profile(m, func(i int) float64 { return math.Log2(l.norms[i]) / 2 }) {
		if t.split == 0 && nodes >= l.subtrees*batch {
			t.split = m - depth
		}
		// Beyond this index a node's centres are summed afresh, which costs as much as 30 nodes.
		if widest = max(widest, nodes); nodes > widest/30 {
			t.thin = max(m-depth-1, 0)
		}
	}
	return Listing{tree: t, lattice: l}, nil
}

// decompose finds mu and norms, on the scale where the bound is 1.
//
// Lemma (the margin). Let u = 2⁻⁵³, η = 16(m+2)²u and S = Σ Gᵢᵢxᵢ². The computed
// decomposition of G − η·diag(G) is exact for a matrix within 2(m+2)u·√(GᵢᵢGⱼⱼ) of
// it in each entry, so its form is at most G(x) − ηS/2. Rounding in the centres
// moves the vector of the m scaled offsets by at most (m+2)u·√(2mS), which adds at
// most ηS/4 + m·u·G(x) to its square. So no partial sum for x is computed above
// G(x)·(1 + 4mu). The proof is in docs/lattice-method.md.
func (l *Lattice) decompose() error {
	// Only a huge bound needs an exact shift to bring it within range.
	m, shift := len(l.gram), max(l.bound.BitLen()-300, 0)
	eta, bound := 16*float64((m+2)*(m+2))*0x1p-53, l.bound.Scaled64(shift)
	floats := make([]float64, (m+2)*(m+lane))
	l.mu, l.norms = make([][]float64, m), floats[:m]
	r := floats[m+lane:]
	for i, products := range l.gram {
		l.mu[i] = floats[(i+2)*(m+lane):][:m+lane]
		for j, product := range products[:i] {
			r[j] = product.Scaled64(shift)/bound - dot(l.mu[j][:j], r)
			l.mu[i][j] = r[j] / l.norms[j]
		}
		l.norms[i] = products[i].Scaled64(shift)/bound*(1-eta) - dot(l.mu[i][:i], r)
		if !(l.norms[i] > 0 && l.norms[i] <= math.MaxFloat64) {
			return errPrecision
		}
	}
	return nil
}

func (own) list(ctx context.Context, l Listing, visit func([]exact.Int) error) error {
	basis := l.lattice.basis
	v, terms := make([]exact.Int, len(basis[0])), make([]term, 0, len(basis))
	_, err := l.walk(ctx, func(x []float64, _ float64) error {
		terms = terms[:0]
		for i, c := range x {
			if c != 0 {
				terms = append(terms, term{i, whole(c)})
			}
		}
		if l.sieve != nil && !l.sieve.passes(terms) {
			return l.spend(float64(6*len(x) + len(terms)*len(terms)))
		}
		clear(v)
		for _, t := range terms {
			exact.AddMul(v, t.x, basis[t.at])
		}
		return visit(v)
	})
	return err
}

// nodeWork is the cost of one node of an enumeration, in nanoseconds.
const nodeWork = 6

// profile is the Gaussian heuristic for listing the vectors of norm at most 1, given the
// binary logarithms of the Gram–Schmidt lengths: the number of nodes at each depth.
func profile(m int, logLength func(i int) float64) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		// The volumes of balls obey V(d) = V(d − 2)·2π/d.
		volumes, logDeterminant := [2]float64{1, 2}, 0.0
		for d := 1; d <= m; d++ {
			if d > 1 {
				volumes[d%2] *= 2 * math.Pi / float64(d)
			}
			logDeterminant += logLength(m - d)
			if !yield(d, volumes[d%2]*math.Exp2(min(-logDeterminant, 900))/2) {
				return
			}
		}
	}
}

// VectorWork is the time to deal with one listed vector, in nanoseconds.
func VectorWork(m int) float64 { return float64(300 + 3*m*m) }

// Estimate returns the time for such a listing, in nanoseconds. It only ever steers.
func Estimate(m int, logLength func(i int) float64) float64 {
	var all, last float64
	for _, nodes := range profile(m, logLength) {
		all, last = all+nodes, nodes
	}
	return nodeWork*all + last*VectorWork(m)
}

// Cost estimates the time of the listing, in nanoseconds. However sparse the last rows are, their
// coefficients can be zero, so the span of the first rows may cost more than the whole seems to.
func (l *Lattice) Cost() (cost float64) {
	logLengths := make([]float64, 0, 128)
	for _, norm := range l.norms {
		logLengths = append(logLengths, math.Log2(norm)/2)
	}
	for m := len(logLengths); m > 0; m -= 4 {
		cost = max(cost, Estimate(m, func(i int) float64 { return logLengths[i] }))
	}
	return cost
}
