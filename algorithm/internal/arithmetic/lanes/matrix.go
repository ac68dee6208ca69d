package lanes

import (
	"math"

	"github.com/cospec/cospec/internal/exact"
)

const (
	// A row whose magnitudes sum to at most maxRowSum needs no reduction before its end,
	// as residues are below 2²⁵.
	maxRowSum = 1 << 27
	// panel rows by Width lanes fill twelve of AVX2's sixteen registers.
	panel = 6
)

// Matrix is an integer matrix with small rows. One pass over it serves all the primes.
type Matrix struct {
	rows, columns int
	// entries holds one panel after another, each by columns.
	entries []float64
}

func newMatrix(rows, columns int) *Matrix {
	return &Matrix{rows, columns, make([]float64, (rows+panel-1)/panel*panel*columns)}
}

func (a *Matrix) set(i, j int, x float64) { a.entries[(i/panel*a.columns+j)*panel+i%panel] = x }

// NewMatrix returns the square matrix with the given entries, or nil if they are too large.
func NewMatrix(entries []exact.Int, n int) *Matrix {
	a := newMatrix(n, n)
	for i := range n {
		sum := 0.0
		for j, entry := range entries[i*n : (i+1)*n] {
			x := entry.Float64()
			a.set(i, j, x)
			sum += math.Abs(x)
		}
		if sum > maxRowSum {
			return nil
		}
	}
	return a
}

// Apply stores a·v in dst.
func (m *Moduli) Apply(dst []Residue, a *Matrix, v []Residue) {
	dst, v = dst[:a.rows], v[:a.columns]
	var sums [panel]Residue
	for i := 0; i < a.rows; i += panel {
		entries := a.entries[i*a.columns:][:panel*a.columns]
		if m.vectors {
			panelVectors(m, &sums, &entries[0], &v[0], len(v))
		} else {
			m.applyPanel(&sums, entries, v)
		}
		copy(dst[i:], sums[:])
	}
}

func (m *Moduli) applyPanel(sums *[panel]Residue, entries []float64, v []Residue) {
	for i := range sums {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64 // registers, which an array would not get
		for j := range v {
			x, y := entries[j*panel+i], &v[j]
			s0, s1, s2, s3 = s0+x*y[0], s1+x*y[1], s2+x*y[2], s3+x*y[3]
			s4, s5, s6, s7 = s4+x*y[4], s5+x*y[5], s6+x*y[6], s7+x*y[7]
		}
		sums[i] = m.Mul(&Residue{s0, s1, s2, s3, s4, s5, s6, s7}, &One)
	}
}

// Integers is a list of long integers as a matrix of their digits, so that their
// residues are its product with the powers of the base.
type Integers struct {
	digits *Matrix
	base   float64
}

// NewIntegers prepares integers of at most MaxBits bits.
func NewIntegers(values []exact.Int) Integers {
	length, width := exact.MaxBitLen(values), 16
	for (length/width+1)<<width > maxRowSum {
		width /= 2
	}
	digits := newMatrix(len(values), length/width+1)
	for i, x := range values {
		sign := float64(x.Sign())
		for j := 0; j*width < x.BitLen(); j++ {
			digits.set(i, j, sign*float64(x.Limb(j*width/64)>>(j*width%64)&(1<<width-1)))
		}
	}
	return Integers{digits, float64(int(1) << width)}
}

// Residues stores the residues of the integers in dst.
func (m *Moduli) Residues(dst []Residue, values Integers) {
	var room [16]Residue
	powers, base := append(room[:0], One), Residue{}
	for l := range base {
		base[l] = values.base
	}
	for len(powers) < values.digits.columns {
		powers = append(powers, m.Mul(&powers[len(powers)-1], &base))
	}
	m.Apply(dst, values.digits, powers)
}
