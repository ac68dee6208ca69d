package zlattice

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

var errPrecision = errors.New("lattice reduction ran out of floating-point precision")

// Form returns Gv for the Gram matrix G of a positive definite form on Zᵐ.
type Form func(v []exact.Int) []exact.Int

// Lattice is a basis with its exact Gram matrix and a floating-point
// Gram–Schmidt decomposition, as in the L² algorithm of Nguyen and Stehlé.
type Lattice struct {
	kernels kernels
	rows    []*row
	// gram is indexed by the rows' ids.
	gram       [][]exact.Int
	exactBound exact.Int
	// Floats are exact values over 2^shift.
	shift int
	bound float64
	// The rows before reduced are LLL-reduced and have their decomposition.
	reduced int
	// work counts operations, in units of about a nanosecond.
	work float64
	// block is the size for the next round of block reduction.
	block int
	// subtrees is that of own.
	subtrees float64

	scratch []float64
}

type row struct {
	vector []exact.Int
	// gram is indexed by the rows' ids, which do not change when rows move.
	id   int
	gram []exact.Int
	// r[j] is the product with the j-th orthogonal vector and mu[j] the coefficient
	// on it, known for j < known; norm is the square of this row's orthogonal vector.
	r, mu []float64
	known int
	norm  float64
	// words, if not nil, holds gram and then vector. They are exact if size, which bounds them, is below 2⁶².
	words []int64
	size  float64
}

func newLattice(k kernels, basis, gram [][]exact.Int, bound exact.Int, shift int) *Lattice {
	const firstBlock = 8 // smaller blocks do little that LLL has not done
	m := len(basis)
	rows, floats := make([]row, m), make([]float64, 2*m*m+m+1)
	l := &Lattice{
		kernels: k, rows: make([]*row, m), gram: gram, exactBound: bound,
		shift: shift, bound: bound.Scaled64(shift), block: firstBlock, scratch: floats[2*m*m:],
	}
	for i := range rows {
		rows[i] = row{vector: basis[i], id: i, gram: gram[i], r: floats[2*i*m:][:m], mu: floats[(2*i+1)*m:][:m]}
		l.rows[i] = &rows[i]
	}
	return l
}

func (k own) reduce(ctx context.Context, basis [][]exact.Int, form Form, bound exact.Int) (*Lattice, error) {
	gram, size := gramMatrix(basis, form)
	shift := 0
	if size > k.floatBits {
		var err error
		if basis, err = reduceByPARI(ctx, basis, gram); err != nil {
			return nil, err
		}
		gram, _ = gramMatrix(basis, form)
		shift = bound.BitLen()
	}
	l := newLattice(k, basis, gram, bound, shift)
	l.subtrees = k.subtrees
	return l, l.lll(ctx, len(basis))
}

// Basis returns the reduced basis, which shares the lattice's storage.
func (l *Lattice) Basis() [][]exact.Int {
	basis := make([][]exact.Int, len(l.rows))
	for i, b := range l.rows {
		basis[i] = b.vector
	}
	return basis
}

func gramMatrix(basis [][]exact.Int, form Form) (gram [][]exact.Int, bits int) {
	gram = exact.Rows(len(basis), len(basis))
	for i, v := range basis {
		paired := form(v)
		for j, u := range basis[:i+1] {
			gram[i][j] = exact.Dot(paired, u)
			gram[j][i] = gram[i][j]
		}
		bits = max(bits, gram[i][i].BitLen())
	}
	return gram, bits
}

func reduceByPARI(ctx context.Context, basis, gram [][]exact.Int) ([][]exact.Int, error) {
	transform, err := pari.ReduceGram(ctx, exact.BigRows(gram))
	if err != nil {
		return nil, err
	}
	reduced := exact.Rows(len(basis), len(basis[0]))
	for i, coefficients := range transform {
		for j, c := range coefficients {
			exact.AddMul(reduced[i], exact.FromBig(c), basis[j])
		}
	}
	return reduced, nil
}

// lll reduces the first end rows.
func (l *Lattice) lll(ctx context.Context, end int) error {
	const lovasz = 0.99
	for steps := 1; l.reduced < end; steps++ {
		if steps%64 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		k := l.reduced
		if err := l.sizeReduce(k); err != nil {
			return err
		}
		// projected[j] is the norm that the row would have in position j.
		b, projected := l.rows[k], l.scratch
		projected[0] = b.gram[b.id].Scaled64(l.shift)
		for j := range k {
			projected[j+1] = projected[j] - b.mu[j]*b.r[j]
		}
		to := k
		for to > 0 && lovasz*l.rows[to-1].norm > projected[to-1] {
			to--
		}
		if to < k {
			l.move(k, to)
		}
		b.norm, l.reduced = projected[to], to+1
	}
	return nil
}

// move takes a row to an earlier position.
func (l *Lattice) move(from, to int) {
	b := l.rows[from]
	copy(l.rows[to+1:], l.rows[to:from])
	l.rows[to] = b
	for _, later := range l.rows[to:] {
		later.known = min(later.known, to)
	}
	l.reduced = min(l.reduced, to)
}

func (l *Lattice) sizeReduce(k int) error {
	b := l.rows[k]
	// A pass gains dozens of bits, and entries have hundreds.
	for range 200 {
		largest := 0.0
		for j := b.known; j < k; j++ {
			earlier := l.rows[j]
			b.r[j] = b.gram[earlier.id].Scaled64(l.shift) - dot(earlier.mu[:j], b.r)
			b.mu[j] = b.r[j] / earlier.norm
		}
		for _, mu := range b.mu[:k] {
			largest = max(largest, math.Abs(mu))
		}
		l.work += float64(k*(k-b.known+4)) / 2
		if b.known = k; largest <= 0.51 {
			return nil
		}
		if !(largest <= math.MaxFloat64) {
			break
		}
		multipliers := l.scratch[:k]
		for j := k - 1; j >= 0; j-- {
			x := -math.RoundToEven(b.mu[j])
			if multipliers[j] = x; x != 0 {
				for i, mu := range l.rows[j].mu[:j] {
					b.mu[i] += x * mu
				}
			}
		}
		l.addMultiples(b, l.rows[:k], multipliers)
	}
	return errPrecision
}

// addMultiples adds whole multiples of other rows to b.
func (l *Lattice) addMultiples(b *row, others []*row, multipliers []float64) {
	inWords := len(l.rows) >= wordRank && addInWords(b, others, multipliers)
	for j, x := range multipliers {
		if x != 0 {
			l.work += float64(3 * len(b.gram))
		}
		if x != 0 && !inWords {
			exact.AddMul(b.vector, whole(x), others[j].vector)
			exact.AddMul(b.gram, whole(x), others[j].gram)
			b.words = nil
		}
	}
	// So far the diagonal entry is the product of the new row with the old one.
	for j, x := range multipliers {
		if x != 0 {
			b.gram[b.id] = b.gram[b.id].Add(whole(x).Mul(b.gram[others[j].id]))
		}
	}
	for _, other := range l.rows {
		other.gram[b.id] = b.gram[other.id]
		if other.words != nil {
			other.mirror(b.id, other.gram[b.id])
		}
	}
	b.known = 0
}

func whole(x float64) exact.Int {
	if math.Abs(x) < 1<<62 {
		return exact.New(int64(x))
	}
	n, _ := big.NewFloat(x).Int(nil)
	return exact.FromBig(n)
}

func dot(a, b []float64) float64 {
	b = b[:len(a)]
	var even, odd float64
	i := 0
	for ; i+1 < len(a); i += 2 {
		even += a[i] * b[i]
		odd += a[i+1] * b[i+1]
	}
	if i < len(a) {
		even += a[i] * b[i]
	}
	return even + odd
}
