package inertia

import "math"

// Row is a finished row k of Y and of Y², up to the diagonal: k + 1 entries of each.
type Row struct {
	Y, YY []float64
	// Side is ±1; it matters only if the tests alternate.
	Side  float64
	stamp uint64
}

// Block holds the finished rows, and for each test an LDLᵀ decomposition that is
// brought up to date only when it could cut.
type Block struct {
	rows    []Row
	factors []Factor
	stamps  uint64
	scratch []float64
}

// Factor is the decomposition for one test.
//
// Lemma. The computed factors are exact for a matrix that dominates the true block,
// since each diagonal entry was raised by more than the errors in its row can take
// away. So the true block has at least as many negative eigenvalues as D.
type Factor struct {
	Test
	lower  []float64 // L by rows, without its diagonal
	pivots []pivot
}

type pivot struct {
	inverse float64
	// weight is the inverse, lowered by the test's share of its magnitude.
	weight   float64
	negative int // among the pivots up to this one
	stamp    uint64
}

// NewBlock returns an empty block of a matrix of size n.
func NewBlock(tests []Test, n int) *Block {
	b := &Block{rows: make([]Row, n), factors: make([]Factor, len(tests)), scratch: make([]float64, n)}
	// Most searches end within this depth; deeper ones grow their storage.
	depth := min(n, 12)
	lower, pivots := make([]float64, len(tests)*depth*depth/2), make([]pivot, len(tests)*depth)
	for i := range tests {
		b.factors[i] = Factor{tests[i], lower[: 0 : depth*depth/2], pivots[:0:depth]}
		lower, pivots = lower[depth*depth/2:], pivots[depth:]
	}
	entries := make([]float64, n*(n+1))
	for k := range b.rows {
		b.rows[k].Y, b.rows[k].YY, entries = entries[:k+1], entries[k+1:2*k+2], entries[2*k+2:]
	}
	return b
}

// BlockBytes bounds the memory of a block.
func BlockBytes(tests, n int) int64 { return 6 * int64(tests+2) * int64(n) * int64(n+12) }

// Rewrite returns row k for the caller to fill. All later rows are void.
func (b *Block) Rewrite(k int) *Row {
	b.stamps++
	b.rows[k].stamp = b.stamps
	return &b.rows[k]
}

// Tight appends the tests that the first k rows have used up, so that one more
// negative pivot is a cut. No other test can cut row k.
func (b *Block) Tight(k int, tight []*Factor) []*Factor {
	for i := range b.factors {
		f := &b.factors[i]
		if f.Most > k {
			break
		}
		done := min(len(f.pivots), k)
		for done > 0 && f.pivots[done-1].stamp != b.rows[done-1].stamp {
			done--
		}
		for ; done < k && f.negatives(done)+k-done >= f.Most; done++ {
			b.extend(f, done)
		}
		if done == k && f.negatives(k) >= f.Most {
			tight = append(tight, f)
		}
	}
	return tight
}

func (f *Factor) negatives(k int) int {
	if k == 0 {
		return 0
	}
	return f.pivots[k-1].negative
}

// Admits reports whether row k passes a test that Tight gave for that depth.
func (b *Block) Admits(f *Factor, k int) bool {
	b.extend(f, k)
	return f.pivots[k].negative <= f.Most
}

func (b *Block) extend(f *Factor, k int) {
	row, start := &b.rows[k], k*(k-1)/2
	if cap(f.lower) < start+k {
		f.lower = append(f.lower[:start], make([]float64, k)...)
	}
	f.lower = f.lower[:start+k]
	lower, own, pivots, solved := f.lower, f.lower[start:], f.pivots[:k], b.scratch[:k]
	rest := f.diagonal(row.Y[k], row.YY[k])
	ys, yys, rows := row.Y[:k], row.YY[:k], b.rows[:k]
	for i := range solved {
		y := f.entry(ys[i], yys[i], row.Side*rows[i].Side) - dot(lower[:i], solved)
		lower = lower[i:]
		solved[i], own[i] = y, y*pivots[i].inverse
		rest -= y * y * pivots[i].weight
	}
	next := f.newPivot(rest, f.negatives(k))
	next.stamp = row.stamp
	f.pivots = append(f.pivots[:k], next)
}

// overflowed is a count of negative pivots that never reaches a test's bound again.
const overflowed = math.MinInt32

// newPivot may raise a value, which keeps the lemma true. One that has grown towards
// overflow retires its test on this branch.
func (t *Test) newPivot(value float64, negative int) pivot {
	switch magnitude := math.Abs(value); {
	case !(magnitude < 0x1p200):
		return pivot{negative: overflowed}
	case magnitude < t.margin/4:
		value = t.margin / 4
	}
	inverse := 1 / value
	if value < 0 {
		negative++
	}
	return pivot{inverse: inverse, weight: inverse - t.share*math.Abs(inverse), negative: negative}
}

// dot reads as much of b as a has. Two sums halve the wait for each addition.
func dot(a, b []float64) float64 {
	var even, odd float64
	b = b[:len(a)]
	i := 1
	for ; i < len(a); i += 2 {
		even += a[i-1] * b[i-1]
		odd += a[i] * b[i]
	}
	if i == len(a) {
		even += a[i-1] * b[i-1]
	}
	return even + odd
}

// isNegative does not trust a pivot that has overflowed.
func isNegative(pivot float64) bool { return pivot < 0 && pivot > -0x1p200 }
