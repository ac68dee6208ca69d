package classes

import (
	"context"
	"math/bits"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// SameWalks reports whether 1ᵀXᵏ1 = 1ᵀYᵏ1 for all k, given cospectral integer matrices.
// That is so exactly when X + J and Y + J are cospectral too, and the first n decide.
func SameWalks(x, y *field.Matrix) bool {
	k := field.Rationals()
	ones := slices.Repeat([]exact.Int{exact.One}, x.N)
	u, v := ones, ones
	for range x.N / 2 {
		xu, yv := k.Apply(x, u), k.Apply(y, v)
		if !exact.Dot(u, xu).Equal(exact.Dot(v, yv)) || !exact.Dot(xu, xu).Equal(exact.Dot(yv, yv)) {
			return false
		}
		u, v = xu, yv
	}
	return true
}

// FixesSigns reports whether a matrix is in the filter's class with just one choice of signs.
func (f Filter) FixesSigns() bool {
	return f.Entries == Loops || f.Entries == Graph && f.GraphMatrix != graphs.Seidel
}

// Pinned returns the matrices that differ from y only in signs, are in the filter's
// class as they stand, and have the walks of x. Unless the filter fixes the signs it tries
// all 2ⁿ⁻¹ choices, and n must be below 64.
func Pinned(ctx context.Context, x, y *field.Matrix, f Filter) (found []*field.Matrix, err error) {
	f.Generalized = false
	entries, negated := f.classify(y)
	if entries == "" {
		return nil, nil
	}
	y = &field.Matrix{N: y.N, R: 1, Num: slices.Clone(y.Num), Den: y.Den}
	try := func() {
		if SameWalks(x, y) {
			found = append(found, &field.Matrix{N: y.N, R: 1, Num: slices.Clone(y.Num), Den: y.Den})
		}
	}
	if f.FixesSigns() {
		switchSigns(y, negated)
		try()
		return found, nil
	}
	// In Gray's order each choice differs from the last in one sign. The sums of the
	// entries of Y and of Y², modulo 2⁶⁴, refuse most choices quickly.
	free := freeSigns(y)
	want := sumsOf(x)
	for step := uint64(1); ctx.Err() == nil; step++ {
		if sumsOf(y) == want {
			try()
		}
		if step == 1<<len(free) {
			break
		}
		switchSigns(y, free[bits.TrailingZeros64(step):][:1])
	}
	return found, ctx.Err()
}

// freeSigns returns all indices but one of each component, whose sign changes nothing more.
func freeSigns(y *field.Matrix) (free []int) {
	reached := make([]bool, y.N)
	for root := range y.N {
		for stack := []int{root}; len(stack) > 0; {
			i := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if reached[i] {
				continue
			}
			if reached[i] = true; i != root {
				free = append(free, i)
			}
			for j, c := range y.Row(i) {
				if !c.IsZero() {
					stack = append(stack, j)
				}
			}
		}
	}
	return free
}

func sumsOf(m *field.Matrix) (sums [2]uint64) {
	for i := range m.N {
		var degree uint64
		for _, c := range exact.Wrapped(m.Row(i)) {
			degree += c
		}
		sums[0] += degree
		sums[1] += degree * degree
	}
	return sums
}
