package classes

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// SortMatrices is Canonical for matrices that come without conjugators.
func SortMatrices(ctx context.Context, x *field.Matrix, ys []*field.Matrix, f Filter) ([]Mate, error) {
	found := make([]Mate, len(ys))
	for i, y := range ys {
		found[i].Y = y
	}
	return Canonical(ctx, x, found, f)
}

// Canonical returns the classes of some symmetric integer matrices that the filter keeps,
// without that of x. Their labels and their order depend on the classes alone. A Q, where
// there is one, is rational, and is relabelled with its Y.
//
// Each Y is a canonical form with the signs that show its entries. Under Generalized no
// sign may change, and Y is the least form under permutations of those given in its class.
func Canonical(ctx context.Context, x *field.Matrix, found []Mate, f Filter) ([]Mate, error) {
	var forms []Mate
	for _, m := range found {
		if !f.Holds(m.Y) {
			continue
		}
		if same, err := Equivalence(ctx, field.Rationals(), x, m.Y); err != nil {
			return nil, err
		} else if same != nil {
			continue
		}
		form, err := f.canonicalMate(ctx, m)
		if err != nil {
			return nil, err
		}
		forms = append(forms, form)
	}
	// The sort is stable, so that of equal forms the first is kept, with its Q.
	slices.SortStableFunc(forms, func(a, b Mate) int {
		return cmp.Or(cmp.Compare(breadth[a.Entries], breadth[b.Entries]), exact.Compare(a.Y.Num, b.Y.Num))
	})
	forms = slices.CompactFunc(forms, func(a, b Mate) bool { return exact.Equal(a.Y.Num, b.Y.Num) })
	if !f.Generalized || len(forms) < 2 {
		return forms, nil
	}
	mates, seen := forms[:0], newClassSet(x)
	for _, m := range forms {
		if fresh, err := seen.add(ctx, m.Y); err != nil {
			return nil, err
		} else if fresh {
			mates = append(mates, m)
		}
	}
	return mates, nil
}

var breadth = map[Entries]int{Graph: 0, Loops: 1, Signed: 2, Integer: 3}

func (f Filter) canonicalMate(ctx context.Context, m Mate) (Mate, error) {
	order, err := canonicalOrder(ctx, m.Y, asGiven, !f.Generalized)
	if err != nil {
		return Mate{}, err
	}
	form := Mate{Y: reordered(m.Y, order)}
	var negated []int
	form.Entries, negated = f.classify(form.Y)
	switchSigns(form.Y, negated)
	if m.Q == nil {
		return form, nil
	}
	form.Q = &field.Matrix{N: m.Q.N, R: 1, Num: make([]exact.Int, len(m.Q.Num)), Den: m.Q.Den}
	for j, p := range order {
		for i := range m.Q.N {
			copy(form.Q.At(i, j), m.Q.At(i, p.Vertex()))
		}
		if (p.Sign() < 0) != slices.Contains(negated, j) {
			negateColumn(form.Q, j)
		}
	}
	return form, nil
}

// Conjugates returns QᵀXQ with Q, for each rational conjugator that the filter keeps.
func Conjugates(ctx context.Context, x *field.Matrix, conjugators []*field.Matrix, f Filter) (found []Mate, err error) {
	k := field.Rationals()
	for _, q := range conjugators {
		c, err := newContender(ctx, k, x, q, f)
		if err != nil {
			return nil, err
		}
		if c != nil {
			found = append(found, Mate{Y: c.y, Q: c.matrix(k, x.N)})
		}
	}
	return found, nil
}
