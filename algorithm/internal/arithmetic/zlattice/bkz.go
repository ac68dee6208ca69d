package zlattice

import (
	"context"
	"iter"
	"math"
)

// nodeWork is the cost of one node of an enumeration, in nanoseconds.
const nodeWork = 12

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

// Cost estimates the time of Short, in nanoseconds. However sparse the last rows are, their
// coefficients can be zero, so the span of the first rows may cost more than the whole seems to.
func (l *Lattice) Cost() (cost float64) {
	logLengths := l.scratch
	for i, b := range l.rows {
		logLengths[i] = math.Log2(b.norm/l.bound) / 2
	}
	for m := len(l.rows); m > 0; m -= 4 {
		cost = max(cost, Estimate(m, func(i int) float64 { return logLengths[i] }))
	}
	return cost
}

// improve is block reduction (Schnorr and Euchner) with growing blocks.
func (own) improve(ctx context.Context, l *Lattice, budget float64) error {
	for ; l.block < len(l.rows) && l.work < budget && l.Cost() > 2*l.work+1e6; l.block += 2 {
		for k := range len(l.rows) - 1 {
			if err := l.improveBlock(ctx, k, min(k+l.block, len(l.rows))); err != nil {
				return err
			}
		}
		if err := l.lll(ctx, len(l.rows)); err != nil {
			return err
		}
	}
	return nil
}

// improveBlock brings the shortest vector of a projected block to its front.
func (l *Lattice) improveBlock(ctx context.Context, start, end int) error {
	if err := l.lll(ctx, end); err != nil {
		return err
	}
	block := l.rows[start:end]
	t := newTree(len(block), 0.99*block[0].norm)
	for i, b := range block {
		t.set(i, b.mu[start:start+i], b.norm)
	}
	var x []float64
	nodes, err := t.walk(ctx, func(found []float64, norm float64) error {
		x, t.bound = append(x[:0], found...), 0.999*norm
		return nil
	})
	if l.work += nodeWork * float64(nodes+len(block)*len(block)); err != nil || x == nil {
		return err
	}
	// Euclid's algorithm on the coefficients leaves Σ xᵢbᵢ a multiple of one row.
	last := len(x) - 1
	for i := last - 1; i >= 0; i-- {
		for other := i; x[other] != 0; {
			if x[last] != 0 {
				q := math.Trunc(x[other] / x[last])
				x[other] -= q * x[last]
				l.addMultiples(block[last], block[other:other+1], []float64{q})
			}
			if x[other] != 0 {
				last, other = other, last
			}
		}
	}
	l.move(start+last, start)
	return nil
}
