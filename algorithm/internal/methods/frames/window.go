package frames

import (
	"iter"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/internal/exact"
)

// scale is the denominator of the centre and radius of an interval. The ends are then
// within 1/16 of the roots, and the tests stay in words.
const scale = 32

// interval is (centre ± √radiusSquared)/scale.
type interval struct{ centre, radiusSquared exact.Int }

// windows[k] holds the k-th powers of the repeated eigenvalues, for k = 1 and 2.
type windows [3]interval

func newWindows(h []exact.Int) windows {
	mirrored := slices.Clone(h)
	for i := len(h) - 2; i >= 0; i -= 2 {
		mirrored[i] = h[i].Neg()
	}
	return windows{1: rootInterval(h), 2: rootInterval(evenTerms(poly.Product(poly.Z, h, mirrored)))}
}

// rootInterval holds the roots of a monic f that has only real ones. Up to degree 2 it is
// the least such.
func rootInterval(f []exact.Int) interval {
	const half = scale / 2
	switch len(f) {
	case 1:
		return interval{}
	case 2:
		return interval{centre: f[0].Mul(exact.New(-scale))}
	case 3:
		discriminant := f[1].Mul(f[1]).Sub(f[0].Mul(exact.New(4)))
		return interval{f[1].Mul(exact.New(-half)), discriminant.Mul(exact.New(half * half))}
	}
	high, low := rootCeiling(f, exact.New(half)), rootCeiling(f, exact.New(-half)).Neg()
	return interval{high.Add(low), high.Sub(low).Pow(2)}
}

// rootCeiling returns the least integer that is at least factor·λ for every root λ of f.
// A number is at least all roots exactly if no derivative is negative there.
func rootCeiling(f []exact.Int, factor exact.Int) exact.Int {
	scaled := make([]exact.Int, len(f))
	for i, c := range f {
		scaled[i] = c.Mul(factor.Pow(len(f) - 1 - i))
	}
	isAbove := func(b exact.Int) bool {
		for rest := scaled; len(rest) > 1; {
			var value []exact.Int
			if rest, value = poly.Divide(poly.Z, rest, []exact.Int{b.Neg(), exact.One}); value[0].Sign() < 0 {
				return false
			}
		}
		return true
	}
	// The squares of the roots sum to less than this squared.
	high := two.Pow(exact.MaxBitLen(scaled[len(f)-3:]) + 1)
	for low := high.Neg(); !high.Sub(low).IsOne(); {
		if middle := low.Add(high).Div(two); isAbove(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// window holds an entry of Yᵏ: the integers y with (den·y − centre)² ≤ radiusSquared.
type window struct{ centre, radiusSquared, den exact.Int }

// window bounds entry (i, j) of Yᵏ, given the rows' candidates u and v.
//
// Lemma. Let Q = 1 − Gram matrix of the frame, the projection to the repeated eigenvalues.
// If their k-th powers lie within t ± ρ, then (Yᵏ)ᵢⱼ = ⟨u, xᵏv⟩ + tQᵢⱼ + ⟨eᵢ, (Yᵏ − t)Qeⱼ⟩, and
// the last term is at most ρ√(QᵢᵢQⱼⱼ) by Cauchy–Schwarz.
func (c *candidates) window(k int, u, v *row, qij exact.Int) window {
	in := c.windows[k]
	centre := exact.Dot(u.paired[k], v.vector).Mul(exact.New(scale)).Add(in.centre.Mul(qij))
	return window{centre, in.radiusSquared.Mul(u.defect).Mul(v.defect), c.den.Mul(exact.New(scale))}
}

// offset is the last term of the lemma, times den, if the entry is y.
func (w window) offset(y exact.Int) exact.Int { return w.den.Mul(y).Sub(w.centre) }

func (w window) holds(y exact.Int) bool {
	offset := w.offset(y)
	return offset.Mul(offset).Cmp(w.radiusSquared) <= 0
}

// integers yields them all: first down from the centre, then up.
func (w window) integers() iter.Seq[exact.Int] {
	return func(yield func(exact.Int) bool) {
		floor := w.centre.Div(w.den)
		for y := floor; w.holds(y); y = y.Sub(exact.One) {
			if !yield(y) {
				return
			}
		}
		for y := floor.Add(exact.One); w.holds(y) && yield(y); {
			y = y.Add(exact.One)
		}
	}
}

// mayHold reports whether the window has an integer that passes a test. A window so wide
// that a cut is unlikely gets a yes.
func (w window) mayHold(test func(exact.Int) bool) bool {
	const wide = 64
	count := 0
	for y := range w.integers() {
		if count++; count == wide || test(y) {
			return true
		}
	}
	return false
}

func anyInteger(exact.Int) bool { return true }
