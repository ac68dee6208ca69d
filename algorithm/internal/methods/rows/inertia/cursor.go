package inertia

import (
	"math"
	"slices"
)

// Cursor runs tight tests inside a new row, as its inner products with the finished
// rows become known in order. Under each test they lie in an ellipsoid, which the cursor
// walks as Fincke and Pohst do.
type Cursor struct {
	// Y and YY are the new row of Y, and the part of that of Y² which is known at the
	// start, up to the diagonal. The caller fills them.
	Y, YY []float64
	Side  float64

	block *Block
	walks []walk
}

type walk struct {
	*Factor
	// solved[i] is entry i of L⁻¹·row; offset[i] is that with nothing added to YY[i];
	// rest[i] is the new pivot with the first i rows taken into account.
	solved, offset, rest []float64
}

// Use readies the cursor for row k and some of the tests that are tight there.
func (c *Cursor) Use(block *Block, tight []*Factor, k int) {
	if c.Y == nil {
		c.Y, c.YY = make([]float64, k+1), make([]float64, k+1)
	}
	c.block, c.walks = block, c.walks[:cap(c.walks)]
	for len(c.walks) < len(tight) {
		all := make([]float64, 3*k+1)
		c.walks = append(c.walks, walk{solved: all[:k], offset: all[k : 2*k], rest: all[2*k:]})
		c.walks = slices.Clip(c.walks)
	}
	c.walks = c.walks[:len(tight)]
	for i, f := range tight {
		c.walks[i].Factor = f
	}
}

// Begin starts a row with diagonal entry vv, whose squared length lies in an interval.
// It reports false if no such row passes.
func (c *Cursor) Begin(vv, shortest, longest float64) bool {
	for i := range c.walks {
		w := &c.walks[i]
		w.rest[0] = max(w.diagonal(vv, shortest), w.diagonal(vv, longest))
		if w.Most == 0 && w.rest[0] < 0 {
			return false
		}
	}
	return true
}

// Aim bounds what may be added to YY[i], once all before it is fixed.
func (c *Cursor) Aim(i int) (low, high float64) {
	low, high = -math.MaxInt64/4, math.MaxInt64/4
	start, y, yy, sides := i*(i-1)/2, c.Y[i], c.YY[i], c.Side*c.block.rows[i].Side
	for t := range c.walks {
		w := &c.walks[t]
		offset := w.entry(y, yy, sides) - dot(w.lower[start:start+i], w.solved)
		w.offset[i] = offset
		// Rows 0 to i have used the test up, so the new pivot must not be negative.
		if p := &w.pivots[i]; p.negative >= w.Most && p.weight > 0 && w.rest[i] >= 0 {
			reach := math.Sqrt(w.rest[i] / p.weight)
			reach += 0x1p-48 * (reach + math.Abs(offset))
			centre := -w.square * offset
			if centre-reach > low {
				low = centre - reach
			}
			if centre+reach < high {
				high = centre + reach
			}
		}
	}
	return low, high
}

// Fix adds to YY[i], after Aim, and reports whether the row still passes.
func (c *Cursor) Fix(i int, added float64) bool {
	for t := range c.walks {
		w := &c.walks[t]
		y := w.offset[i] + w.square*added
		w.solved[i] = y
		p := &w.pivots[i]
		rest := w.rest[i] - y*y*p.weight
		if isNegative(rest) && p.negative >= w.Most {
			return false
		}
		w.rest[i+1] = rest
	}
	return true
}
