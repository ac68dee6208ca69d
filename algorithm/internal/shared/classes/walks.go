package classes

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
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
