package inertia

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/internal/exact"
)

// Cluster is an interval that is proved to hold Count eigenvalues.
type Cluster struct {
	Low, High float64
	Count     int
}

// Spectrum lists disjoint clusters in increasing order.
type Spectrum []Cluster

// Radius bounds the magnitude of the eigenvalues, and is at least 1.
func (s Spectrum) Radius() float64 {
	if len(s) == 0 {
		return 1
	}
	return max(1, -s[0].Low, s[len(s)-1].High)
}

// Eigenvalues encloses the roots of f, which must be below 2⁴⁰⁰. It reports false if
// they are not all real, or if the work is stopped.
func Eigenvalues(f Polynomial, work *tree.Work) (Spectrum, bool) {
	t, ok := newTridiagonal(f, work)
	if !ok || f.Degree() == 0 {
		return nil, ok
	}
	guesses, beside := slices.Clone(t.diagonal), make([]float64, f.Degree())
	bound := 1.0
	for i, square := range t.squares {
		beside[i] = math.Sqrt(square)
		bound = max(bound, math.Abs(t.diagonal[i])+2*beside[i])
	}
	// The guesses need no trust. A wide enough margin is always confirmed.
	if !(gonum.Implementation{}).Dsterf(len(guesses), guesses, beside[1:]) {
		clear(guesses)
	}
	work.Add(30 * len(guesses) * len(guesses))
	for margin := 0x1p-43 * bound; ; margin *= 16 {
		if spectrum, confirmed := t.confirm(guesses, margin); confirmed {
			return spectrum, true
		}
	}
}

// tridiagonal is a symmetric matrix; squares[i] is the square of its entry (i − 1, i).
type tridiagonal struct{ diagonal, squares []float64 }

// newTridiagonal returns a matrix with characteristic polynomial f, each entry rounded.
//
// Lemma. If f has only real roots, Euclid's algorithm on f and f′, made monic, has steps
// P = (x − α)Q − βR with β > 0, and ends at their greatest common divisor g. These are
// the recurrence of a tridiagonal block with the roots of f/g. Go on with g.
func newTridiagonal(f Polynomial, work *tree.Work) (t tridiagonal, ok bool) {
	p, q := []exact.Int(f), poly.Derivative(poly.Z, f)
	var beta float64
	for len(p) > 1 && !work.Stopped {
		m := len(p) - 1
		a, b := p[m], q[m-1]
		ab, bb := a.Mul(b), b.Mul(b)
		alpha := p[m-1].Mul(b).Neg()
		if m > 1 {
			alpha = alpha.Add(q[m-2].Mul(a))
		}
		t.diagonal, t.squares = append(t.diagonal, ratio(alpha, ab)), append(t.squares, beta)
		r := make([]exact.Int, m-1)
		for i := range r {
			r[i] = alpha.Mul(q[i]).Add(bb.Mul(p[i])).Neg()
			if i > 0 {
				r[i] = r[i].Add(ab.Mul(q[i-1]))
			}
		}
		words := 1 + bb.BitLen()/64
		work.Add(m * (100 + 20*words*words))
		switch {
		case exact.IsZero(r):
			p, q, beta = q, poly.Derivative(poly.Z, q), 0
		case r[m-2].Sign() <= 0:
			return t, false
		default:
			beta = ratio(r[m-2], ab.Mul(b))
			exact.LowestTerms(r, r[m-2])
			p, q = q, r
		}
	}
	return t, !work.Stopped
}

func ratio(a, b exact.Int) float64 {
	shift := max(b.BitLen()-100, 0)
	return a.Scaled64(shift) / b.Scaled64(shift)
}

// confirm groups the guesses, and checks the count below each end of each group.
//
// A computed count is exact for a matrix whose entries differ by a few roundings
// (Kahan). By Weyl's inequality its eigenvalues differ by under 2⁻⁴⁷ of the bound on
// the entries, which a second margin covers.
func (t tridiagonal) confirm(guesses []float64, margin float64) (spectrum Spectrum, ok bool) {
	for from, to := 0, 1; from < len(guesses); from, to = to, to+1 {
		for to < len(guesses) && guesses[to]-guesses[to-1] < 8*margin {
			to++
		}
		low, high := guesses[from]-margin, guesses[to-1]+margin
		if t.countBelow(low) != from || t.countBelow(high) != to {
			return nil, false
		}
		spectrum = append(spectrum, Cluster{low - margin, high + margin, to - from})
	}
	return spectrum, true
}

func (t tridiagonal) countBelow(x float64) (count int) {
	const tiny = 0x1p-100
	pivot := 1.0
	for i, a := range t.diagonal {
		pivot = (a - x) - t.squares[i]/pivot
		if math.Abs(pivot) < tiny {
			pivot = tiny
		}
		if pivot < 0 {
			count++
		}
	}
	return count
}
