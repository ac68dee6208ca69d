// Package classes turns conjugators into mates: it checks them exactly, groups
// their results under signed permutations, and picks signs and representatives.
// No choice depends on the order of the input or on the integral basis.
package classes

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// Mate is one class, shown by Y = QᵀXQ.
type Mate struct {
	Y, Q *field.Matrix
	// Entries is the narrowest class of entries; the signs of Y and Q show it.
	Entries   Entries
	Level     field.Ideal
	BlockSize int
}

// contender is a conjugator that passed the checks and the filter.
type contender struct {
	block
	y          *field.Matrix
	entries    Entries
	negated    []int
	irrational int // 0 or 1
	level      field.Ideal
	norm       exact.Int
}

// Sort returns the mates of x that the conjugators give and the filter keeps,
// simplest first, each with its simplest conjugator. It fails if one of them is
// not orthogonal or gives a matrix that is not over O_K.
func Sort(ctx context.Context, k *field.Field, x *field.Matrix, conjugators []*field.Matrix, f Filter) ([]Mate, error) {
	return SortWithin(ctx, k, x, conjugators, f, func(int64) error { return nil })
}

// matricesPerMate counts a conjugator, its block, its Y and the Q that shows it.
const matricesPerMate = 4

// SortWithin is Sort that reserves the memory of each conjugator that it keeps. If that
// fails, it returns the mates of the earlier conjugators with the error.
func SortWithin(ctx context.Context, k *field.Field, x *field.Matrix, conjugators []*field.Matrix, f Filter, reserve func(bytes int64) error) ([]Mate, error) {
	contenders := make([]*contender, 0, len(conjugators))
	var full error
	for _, q := range conjugators {
		c, err := newContender(ctx, k, x, q, f)
		if err != nil {
			return nil, err
		}
		if c == nil {
			continue
		}
		if full = reserve(matricesPerMate * k.MatrixBytes(x.N)); full != nil {
			break
		}
		contenders = append(contenders, c)
	}
	if len(contenders) == 0 {
		return nil, full
	}
	slices.SortFunc(contenders, compareContenders)
	var mates []Mate
	seen := newClassSet(x)
	for _, c := range contenders {
		fresh, err := seen.add(ctx, c.y)
		if err != nil {
			return nil, err
		}
		if !fresh {
			continue
		}
		q := c.matrix(k, x.N)
		for _, j := range c.negated {
			negateColumn(q, j)
		}
		switchSigns(c.y, c.negated)
		mates = append(mates, Mate{Y: c.y, Q: q, Entries: c.entries, Level: c.level, BlockSize: len(c.rows)})
	}
	return mates, full
}

// Kept returns the conjugators that the filter keeps, other than the identity, with
// their columns arranged.
func Kept(ctx context.Context, k *field.Field, x *field.Matrix, conjugators []*field.Matrix, f Filter) (kept []*field.Matrix, err error) {
	for _, q := range conjugators {
		c, err := newContender(ctx, k, x, q, f)
		if err != nil {
			return nil, err
		}
		if c != nil {
			kept = append(kept, c.matrix(k, x.N))
		}
	}
	return kept, nil
}

// newContender returns nil for a signed permutation and for what the filter refuses.
func newContender(ctx context.Context, k *field.Field, x, q *field.Matrix, f Filter) (*contender, error) {
	b, err := newBlock(k, q)
	if err != nil || len(b.rows) == 0 {
		return nil, err
	}
	y, err := b.conjugate(ctx, k, x)
	if err != nil || f.Generalized && !b.fixesOnes(k.Degree) {
		return nil, err
	}
	c := &contender{block: b, y: y}
	if c.entries, c.negated = f.classify(y); c.entries == "" {
		return nil, nil
	}
	entries := make([]exact.Int, 0, len(b.rows)*len(b.rows)*k.Degree)
	for _, column := range b.columns {
		entries = append(entries, column.num...)
	}
	if !q.IsRational() {
		c.irrational = 1
	}
	c.level = k.LevelIdeal(entries, b.den)
	c.norm = c.level.Norm()
	return c, nil
}

// compareContenders puts the simpler first, and is zero only for equal conjugators.
func compareContenders(a, b *contender) int {
	if c := cmp.Or(
		cmp.Compare(a.irrational, b.irrational),
		a.norm.Cmp(b.norm),
		cmp.Compare(len(a.rows), len(b.rows)),
		a.den.Cmp(b.den),
		slices.Compare(a.rows, b.rows),
	); c != 0 {
		return c
	}
	return slices.CompareFunc(a.columns, b.columns, compareColumns)
}

// switchSigns negates the given rows and the same columns.
func switchSigns(y *field.Matrix, indices []int) {
	for _, i := range indices {
		exact.Negate(y.Row(i))
		negateColumn(y, i)
	}
}
