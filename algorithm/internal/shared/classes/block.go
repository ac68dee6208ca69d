package classes

import (
	"context"
	"errors"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

var (
	errNotOrthogonal = errors.New("a conjugator is not orthogonal")
	errNotIntegral   = errors.New("a conjugator gives entries that are not algebraic integers")
)

// block is a matrix that is the identity outside some rows and the same columns.
type block struct {
	rows    []int
	columns []column
	den     exact.Int
}

// column holds the entries in the block's rows, on the integral basis and on
// the power basis, which alone decides orders and signs.
type column struct{ num, powers []exact.Int }

// Arrange returns the orthogonal matrix q with its columns in a canonical order
// and with canonical signs. A column ±e_i becomes column i, and is positive.
func Arrange(k *field.Field, q *field.Matrix) *field.Matrix {
	b, err := newBlock(k, q)
	if err != nil {
		return q // left for Sort to refuse
	}
	return b.matrix(k, q.N)
}

// newBlock arranges the columns of q, and checks that those in the block are
// orthogonal to the rest.
func newBlock(k *field.Field, q *field.Matrix) (block, error) {
	n, r := q.N, q.R
	b := block{den: q.Den}
	// Each column's number of non-zero entries, and the row of the last.
	room := make([]int, 4*n)
	count, last, mixed := room[:n], room[n:2*n], room[2*n:2*n]
	for i := range n {
		for j := range n {
			if !exact.IsZero(q.At(i, j)) {
				count[j], last[j] = count[j]+1, i
			}
		}
	}
	covered := make([]bool, n)
	for j, row := range last {
		if entry := q.At(row, j); count[j] == 1 && !covered[row] && field.IsRational(entry) && entry[0].Abs().Equal(q.Den) {
			covered[row] = true
		} else {
			mixed = append(mixed, j)
		}
	}
	b.rows, b.columns = room[3*n:3*n], make([]column, len(mixed))
	for i := range n {
		if !covered[i] {
			b.rows = append(b.rows, i)
		} else if slices.ContainsFunc(mixed, func(j int) bool { return !exact.IsZero(q.At(i, j)) }) {
			return block{}, errNotOrthogonal
		}
	}
	for c, num := range exact.Rows(len(mixed), len(mixed)*r) {
		for at, i := range b.rows {
			copy(num[at*r:], q.At(i, mixed[c]))
		}
		b.columns[c] = newColumn(k, num)
	}
	slices.SortFunc(b.columns, compareColumns)
	return b, nil
}

// newColumn picks the sign that makes the sum of the entries positive, so that a
// matrix which can fix the all-ones vector does; or else the first entry.
func newColumn(k *field.Field, num []exact.Int) column {
	c := column{num, num}
	if k.Degree > 1 {
		c.powers = k.ToPowers(num)
	}
	sign := 0
	for l := 0; l < k.Degree && sign == 0; l++ {
		sign = sum(c.powers[l:], k.Degree).Sign()
	}
	if sign < 0 || sign == 0 && exact.LeadingSign(c.powers) < 0 {
		exact.Negate(c.num)
		if k.Degree > 1 {
			exact.Negate(c.powers)
		}
	}
	return c
}

// compareColumns is lexicographic with zero last, which keeps a block diagonal
// matrix block diagonal.
func compareColumns(a, b column) int {
	for i, x := range a.powers {
		switch y := b.powers[i]; {
		case x.Equal(y):
		case x.IsZero():
			return 1
		case y.IsZero():
			return -1
		default:
			return x.Cmp(y)
		}
	}
	return 0
}

func (b block) matrix(k *field.Field, n int) *field.Matrix {
	q := k.NewMatrix(n)
	q.Den = b.den
	for i := range n {
		q.At(i, i)[0] = b.den
	}
	for c, j := range b.rows {
		for at, i := range b.rows {
			copy(q.At(i, j), b.columns[c].num[at*q.R:])
		}
	}
	return q
}

func (b block) fixesOnes(r int) bool {
	for _, c := range b.columns {
		for l, want := 0, b.den; l < r; l, want = l+1, (exact.Int{}) {
			if !sum(c.num[l:], r).Equal(want) {
				return false
			}
		}
	}
	return true
}

// conjugate returns QᵀXQ, after checking that Q is orthogonal and the result
// integral. A block of size s costs O(s²n) products.
func (b block) conjugate(ctx context.Context, k *field.Field, x *field.Matrix) (*field.Matrix, error) {
	size, r := len(b.rows), k.Degree
	width := size * r
	// Row l of pairs interleaves row l of the blocks of Q and of XQ, as far as they are known.
	total := x.N*r + 2*width*(size+1)
	room := slices.Grow(make([]exact.Int, 0, 192), total)[:total]
	image, products, pairs := room[:x.N*r], room[x.N*r:][:2*width], room[x.N*r+2*width:]
	y := &field.Matrix{N: x.N, R: r, Num: slices.Clone(x.Num), Den: exact.One}
	square := b.den.Mul(b.den)
	for c, j := range b.rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		clear(room[:len(image)+len(products)])
		column := b.columns[c].num
		for l, i := range b.rows {
			k.AddScaled(image, column[l*r:(l+1)*r], x.Row(i))
		}
		for l, i := range b.rows {
			pair := pairs[2*width*l:][:2*(c+1)*r]
			for t := range r {
				pair[2*c*r+t], pair[(2*c+1)*r+t] = column[l*r+t], image[i*r+t]
			}
			k.AddScaled(products, column[l*r:(l+1)*r], pair)
		}
		products[2*c*r] = products[2*c*r].Sub(square)
		next := 0 // the first row of the block from i on
		for i := range x.N {
			integral := true
			if next < size && b.rows[next] == i {
				if !exact.IsZero(products[2*next*r : (2*next+1)*r]) {
					return nil, errNotOrthogonal
				}
				if next <= c {
					integral = setQuotient(y, i, j, products[(2*next+1)*r:], square)
				}
				next++
			} else {
				integral = setQuotient(y, i, j, image[i*r:], b.den)
			}
			if !integral {
				return nil, errNotIntegral
			}
		}
	}
	return y, nil
}

// setQuotient stores num/den at (i, j) and (j, i), if it is integral.
func setQuotient(y *field.Matrix, i, j int, num []exact.Int, den exact.Int) bool {
	entry, mirror := y.At(i, j), y.At(j, i)
	for l := range entry {
		quotient, remainder := num[l].DivMod(den)
		if !remainder.IsZero() {
			return false
		}
		entry[l], mirror[l] = quotient, quotient
	}
	return true
}
