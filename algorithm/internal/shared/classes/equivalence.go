package classes

import (
	"context"
	"maps"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/canon"
	"github.com/cospec/cospec/internal/exact"
)

// Equivalence returns a signed permutation matrix P with PᵀXP = Y, or nil if
// there is none. Both matrices are symmetric over O_K.
func Equivalence(ctx context.Context, k *field.Field, x, y *field.Matrix) (*field.Matrix, error) {
	if x.N != y.N || invariant(x) != invariant(y) {
		return nil, nil
	}
	var orders [2][]canon.Point
	for i, m := range [2]*field.Matrix{x, y} {
		var err error
		if orders[i], err = canonicalOrder(ctx, m, k.ToPowers, true); err != nil {
			return nil, err
		}
	}
	if !exact.Equal(reordered(x, orders[0]).Num, reordered(y, orders[1]).Num) {
		return nil, nil
	}
	p := k.NewMatrix(x.N)
	for i, from := range orders[0] {
		to := orders[1][i]
		p.At(from.Vertex(), to.Vertex())[0] = exact.New(int64(from.Sign() * to.Sign()))
	}
	return p, nil
}

// invariant is a hash that signed permutations do not change: of each row's
// diagonal entry and the multiset of its entries up to sign.
func invariant(m *field.Matrix) uint64 {
	var total uint64
	for i := range m.N {
		row := canon.Mix(oddHash(m.At(i, i)) + 1)
		for entry := range slices.Chunk(m.Row(i), m.R) {
			h := oddHash(entry)
			row += canon.Mix(min(h, -h))
		}
		total += canon.Mix(row)
	}
	return total
}

// oddHash satisfies oddHash(−a) = −oddHash(a).
func oddHash(a field.Element) uint64 {
	var h uint64
	for _, c := range a {
		word, ok := c.Int64()
		if !ok {
			word = int64(c.Sign()) * int64(c.Abs().ModWord(1<<61-1))
		}
		h = h*0x9e3779b97f4a7c15 + uint64(word)
	}
	return h
}

// canonicalOrder labels m by its entries, in the given coordinates.
func canonicalOrder(ctx context.Context, m *field.Matrix, coordinates func(field.Element) []exact.Int, signed bool) ([]canon.Point, error) {
	g := canon.Graph{N: m.N, Labels: make([]int32, m.N*m.N), Signed: signed}
	if !labelByValue(g.Labels, m) {
		labelByRank(g.Labels, m, coordinates)
	}
	form, err := canon.Label(ctx, g)
	return form.Order, err
}

// asGiven serves canonicalOrder where the order itself is not shown, or the field is Q.
func asGiven(a field.Element) []exact.Int { return a }

// labelByValue succeeds if all entries are small rational integers.
func labelByValue(labels []int32, m *field.Matrix) bool {
	for at := range labels {
		v, ok := m.Num[at*m.R].Int64()
		if !ok || max(v, -v) >= huge {
			return false
		}
		labels[at] = int32(v)
	}
	return m.IsRational()
}

// labelByRank numbers the entries up to sign from 1, in an order that depends
// on their values alone.
func labelByRank(labels []int32, m *field.Matrix, coordinates func(field.Element) []exact.Int) {
	places := map[string][]int{}
	var key []byte
	for at := range labels {
		entry := coordinates(m.Num[at*m.R : (at+1)*m.R])
		sign := exact.LeadingSign(entry)
		labels[at] = int32(sign)
		key = exact.AppendKey(key[:0], exact.Scaled(exact.New(int64(sign)), entry))
		places[string(key)] = append(places[string(key)], at)
	}
	for rank, key := range slices.Sorted(maps.Keys(places)) {
		for _, at := range places[key] {
			labels[at] *= int32(rank + 1)
		}
	}
}

// reordered returns m with its rows and columns in the given order and signs.
func reordered(m *field.Matrix, order []canon.Point) *field.Matrix {
	out := &field.Matrix{N: m.N, R: m.R, Num: make([]exact.Int, len(m.Num)), Den: m.Den}
	for i, p := range order {
		for j, q := range order {
			copy(out.At(i, j), m.At(p.Vertex(), q.Vertex()))
			if p.Sign() != q.Sign() {
				exact.Negate(out.At(i, j))
			}
		}
	}
	return out
}

// canonical returns the one matrix that stands for the class of m.
func canonical(ctx context.Context, m *field.Matrix) (*field.Matrix, error) {
	order, err := canonicalOrder(ctx, m, asGiven, true)
	if err != nil {
		return nil, err
	}
	return reordered(m, order), nil
}

// classSet is a set of classes under signed permutations. It computes canonical
// forms only for matrices that share their invariant with another.
type classSet struct {
	// lone holds the first matrix of each invariant, and nil once there is a second.
	lone  map[uint64]*field.Matrix
	forms map[string]bool
}

func newClassSet(x *field.Matrix) classSet {
	return classSet{map[uint64]*field.Matrix{invariant(x): x}, map[string]bool{}}
}

// add reports whether the class of y is new.
func (s classSet) add(ctx context.Context, y *field.Matrix) (bool, error) {
	h := invariant(y)
	first, collides := s.lone[h]
	if !collides {
		s.lone[h] = y
		return true, nil
	}
	if first != nil {
		if exact.Equal(first.Num, y.Num) {
			return false, nil
		}
		if _, err := s.addForm(ctx, first); err != nil {
			return false, err
		}
		s.lone[h] = nil
	}
	return s.addForm(ctx, y)
}

func (s classSet) addForm(ctx context.Context, y *field.Matrix) (bool, error) {
	form, err := canonical(ctx, y)
	if err != nil {
		return false, err
	}
	key := make([]byte, 0, 2*len(y.Num))
	for i := range y.N {
		key = exact.AppendKey(key, form.Row(i)[:(i+1)*y.R])
	}
	if s.forms[string(key)] {
		return false, nil
	}
	s.forms[string(key)] = true
	return true, nil
}
