package zlattice

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/cospec/cospec/internal/exact"
)

var errPrecision = errors.New("lattice reduction ran out of floating-point precision")

// reducer is the L² algorithm of Nguyen and Stehlé: it keeps the Gram matrix exact, and takes its floats
// afresh from that. So it copes with a basis however skew.
type reducer struct {
	rows []*row
	// Floats are exact values over 2^shift.
	shift int
	// The rows before reduced are LLL-reduced and have their decomposition.
	reduced int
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

func (k own) reduce(ctx context.Context, l *Lattice) error {
	var r reducer
	l.subtrees = k.subtrees
	if l.setBasis(l.basis) > k.floatBits {
		if err := l.reduceByPARI(ctx); err != nil {
			return err
		}
		r.shift = l.bound.BitLen()
	}
	m := len(l.basis)
	rows, floats := make([]row, m), make([]float64, 2*m*m+m+1)
	r.rows, r.scratch = make([]*row, m), floats[2*m*m:]
	for i := range rows {
		rows[i] = row{vector: l.basis[i], id: i, gram: l.gram[i], r: floats[2*i*m:][:m], mu: floats[(2*i+1)*m:][:m]}
		r.rows[i] = &rows[i]
	}
	if err := r.lll(ctx); err != nil {
		return err
	}
	old := make([]exact.Int, m)
	for i, b := range r.rows {
		l.basis[i], l.gram[i] = b.vector, b.gram
		copy(old, b.gram)
		for j, other := range r.rows {
			b.gram[j] = old[other.id]
		}
	}
	l.paired = nil
	return l.decompose()
}

func (l *reducer) lll(ctx context.Context) error {
	for steps := 1; l.reduced < len(l.rows); steps++ {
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
func (l *reducer) move(from, to int) {
	b := l.rows[from]
	copy(l.rows[to+1:], l.rows[to:from])
	l.rows[to] = b
	for _, later := range l.rows[to:] {
		later.known = min(later.known, to)
	}
	l.reduced = min(l.reduced, to)
}

func (l *reducer) sizeReduce(k int) error {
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
func (l *reducer) addMultiples(b *row, others []*row, multipliers []float64) {
	inWords := len(l.rows) >= wordRank && addInWords(b, others, multipliers)
	for j, x := range multipliers {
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
