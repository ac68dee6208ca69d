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
	// Each column's number of non-zero coordinates, and where the last is in q.Num.
	room := make([]int, 4*n)
	count, last, mixed := room[:n], room[n:2*n], room[2*n:2*n]
	for i := range n {
		for at, c := range q.Row(i) {
			if !c.IsZero() {
				count[at/r]++
				last[at/r] = i*n*r + at
			}
		}
	}
	covered := make([]bool, n)
	for j, at := range last {
		if row := at / (n * r); count[j] == 1 && at%r == 0 && !covered[row] && q.Num[at].Abs().Equal(q.Den) {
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
	sign := exact.LeadingSign(sum(c.powers, k.Degree))
	if sign < 0 || sign == 0 && exact.LeadingSign(c.powers) < 0 {
		negate(c.num)
		if k.Degree > 1 {
			negate(c.powers)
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
		if s := sum(c.num, r); !field.IsRational(s) || !s[0].Equal(b.den) {
			return false
		}
	}
	return true
}

// conjugate returns QᵀXQ, after checking that Q is orthogonal and the result
// integral. A block of size s costs O(s²n) products.
func (b block) conjugate(ctx context.Context, k *field.Field, x *field.Matrix) (*field.Matrix, error) {
	size, r := len(b.rows), k.Degree
	// Row c of images is column c of XQ.
	images := exact.Rows(size, x.N*r)
	// Row l of pairs interleaves row l of the blocks of Q and of XQ.
	pairs := exact.Rows(size, 2*size*r)
	for c, image := range images {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for l, i := range b.rows {
			k.AddScaled(image, b.columns[c].num[l*r:(l+1)*r], x.Row(i))
		}
		for l, i := range b.rows {
			copy(pairs[l][2*c*r:], b.columns[c].num[l*r:(l+1)*r])
			copy(pairs[l][(2*c+1)*r:], image[i*r:(i+1)*r])
		}
	}
	y := &field.Matrix{N: x.N, R: r, Num: slices.Clone(x.Num), Den: exact.One}
	square := b.den.Mul(b.den)
	products := make([]exact.Int, 2*size*r)
	for c, j := range b.rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		clear(products)
		for l, pair := range pairs {
			k.AddScaled(products, b.columns[c].num[l*r:(l+1)*r], pair[:2*(c+1)*r])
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
				integral = setQuotient(y, i, j, images[c][i*r:], b.den)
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
	entry := y.At(i, j)
	for l := range entry {
		quotient, remainder := num[l].DivMod(den)
		if !remainder.IsZero() {
			return false
		}
		entry[l] = quotient
	}
	copy(y.At(j, i), entry)
	return true
}
