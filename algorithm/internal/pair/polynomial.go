package pair

import (
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/field"
	"github.com/cospec/cospec/internal/exact"
)

// polynomial lies over O_K, constant term first. It may have leading zeros.
type polynomial = []field.Element

func flatten(f polynomial) []exact.Int { return slices.Concat(f...) }

func product(k *field.Field, f, g polynomial) polynomial {
	h := exact.Rows(len(f)+len(g)-1, k.Degree)
	for i, a := range f {
		for j, b := range g {
			k.AddMul(h[i+j], a, b)
		}
	}
	return h
}

// divide divides f by a monic g. The remainder has deg g coefficients.
func divide(k *field.Field, f, g polynomial) (quotient, rest polynomial) {
	d := len(g) - 1
	work := exact.Rows(max(len(f), d), k.Degree)
	for i, c := range f {
		copy(work[i], c)
	}
	for top := len(work) - 1; top >= d; top-- {
		lead := exact.Scaled(exact.New(-1), work[top])
		for i, c := range g[:d] {
			k.AddMul(work[top-d+i], lead, c)
		}
	}
	return work[d:], work[:d]
}

func remainder(k *field.Field, f, g polynomial) polynomial {
	_, rest := divide(k, f, g)
	return rest
}

func toBigs(f polynomial) [][]*big.Int {
	out := make([][]*big.Int, len(f))
	for i, c := range f {
		out[i] = exact.Bigs(c)
	}
	return out
}
