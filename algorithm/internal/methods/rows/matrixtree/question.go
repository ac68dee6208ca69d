// Package matrixtree is the tree of the row search for matrices whose entries take many
// values: distance matrices, those over −1, 0 and 1, and all integer matrices.
//
// Open vertices with equal columns form a cell, and a row is sorted within each cell.
package matrixtree

import (
	"errors"
	"math"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/inertia"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/internal/exact"
)

// ErrTooLarge reports a spectrum whose matrices have entries too large to list.
var ErrTooLarge = errors.New("the eigenvalues lie too far apart for the row search")

// Class says which entries a matrix may have.
type Class int

// The classes.
const (
	Integer Class = iota
	Signed
	Distance
)

// Wanted asks for the matrices Y of a class with the polynomial Phi.
type Wanted struct {
	// PhiPlusJ, if set, is the polynomial of Y + J.
	Phi, PhiPlusJ inertia.Polynomial
	Class         Class
	Cuts          tree.Cuts
}

// Question is what the spectrum says of the matrices. Trees share it, and only read it.
type Question struct {
	Wanted
	n int
	// The search is for Y − shift·I, which has that trace and sum of squares.
	shift, trace, squares int64
	// freeSigns says that rows may be negated.
	freeSigns         bool
	diagonal, entries span
	longest           int64            // bounds the squared length of a row
	tests             [][]inertia.Test // for Y, and for Y + J
}

// span is an interval of integers.
type span struct{ low, high int64 }

func (s span) within(low, high int64) span { return span{max(s.low, low), min(s.high, high)} }

// maxSquaresBits keeps entries within 32 bits, and their products exact in floating point.
const maxSquaresBits = 44

// New returns nil if no matrix has that spectrum, or if the work is stopped.
func New(w Wanted, work *tree.Work) (*Question, error) {
	q := &Question{Wanted: w, n: w.Phi.Degree(), freeSigns: w.PhiPlusJ == nil && w.Class != Distance}
	if w.Class == Integer {
		mean := w.Phi[q.n-1].Neg().Div(exact.New(int64(q.n)))
		if mean.BitLen() > 61 {
			return nil, ErrTooLarge
		}
		q.shift, _ = mean.Int64()
	}
	for i, f := range []inertia.Polynomial{w.Phi, w.PhiPlusJ} {
		if f == nil {
			break
		}
		f = f.Shifted(-q.shift)
		sums := f.PowerSums(2)
		if sums[2].BitLen() > maxSquaresBits && w.Class == Integer {
			return nil, ErrTooLarge
		}
		if exact.MaxBitLen(sums) > maxSquaresBits {
			return nil, nil
		}
		spectrum, allReal := inertia.Eigenvalues(f, work)
		if !allReal {
			return nil, nil
		}
		known := inertia.Known{Size: q.n, Spectrum: spectrum}
		q.tests = append(q.tests, known.Quadratic())
		if i == 0 {
			q.trace, _ = sums[1].Int64()
			q.squares, _ = sums[2].Int64()
			q.boundEntries(spectrum)
		}
	}
	return q, nil
}

// boundEntries uses that no row is longer than the spectral radius.
func (q *Question) boundEntries(s inertia.Spectrum) {
	if !q.Cuts.Has(tree.Minors) {
		whole := float64(root(q.squares) + 1)
		s = inertia.Spectrum{{Low: -whole, High: whole}}
	}
	radius := s.Radius()
	q.longest = int64(radius*radius) + 1
	reach := int64(radius)
	q.entries = span{-reach, reach}
	q.diagonal = span{int64(math.Ceil(s[0].Low)), int64(math.Floor(s[len(s)-1].High))}
	switch q.Class {
	case Signed:
		q.entries, q.diagonal = q.entries.within(-1, 1), q.diagonal.within(-1, 1)
	case Distance:
		q.entries, q.diagonal = q.entries.within(1, int64(q.n-1)), q.diagonal.within(0, 0)
	}
}

// Bytes bounds the memory of one Tree.
func (q *Question) Bytes() int64 {
	tests := 2*insideRowTests + 16
	for _, view := range q.tests {
		tests += len(view) + 2
	}
	return inertia.BlockBytes(tests, q.n)
}
