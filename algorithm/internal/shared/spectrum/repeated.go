package spectrum

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/internal/exact"
)

// Power is the monic polynomial whose roots are the eigenvalues of one multiplicity.
type Power struct {
	Base         []exact.Int
	Multiplicity int
}

// SquareFree writes a monic φ over Z, of positive degree, as a product of powers, by increasing multiplicity.
func SquareFree(ctx context.Context, phi []exact.Int) ([]Power, error) {
	return kernelsFor(ctx, len(phi)-1, float64(exact.MaxBitLen(phi))).squareFree(ctx, phi)
}

// IsSquareFree reports whether φ has no repeated root.
func IsSquareFree(ctx context.Context, k *field.Field, phi []field.Element) (bool, error) {
	repeated, err := RepeatedFactor(ctx, k, phi)
	return repeated == nil, err
}

// RepeatedFactor returns the product of φ's repeated irreducible factors, or nil
// if there are none.
func RepeatedFactor(ctx context.Context, k *field.Field, phi []field.Element) ([]field.Element, error) {
	integers, ok := OverZ(phi)
	if !ok {
		repeated, err := k.RepeatedFactor(ctx, phi)
		if len(repeated) < 2 {
			return nil, err
		}
		return repeated, nil
	}
	powers, err := SquareFree(ctx, integers)
	if err != nil || powers[len(powers)-1].Multiplicity == 1 {
		return nil, err
	}
	repeated := exact.Ints(1)
	for _, power := range powers {
		if power.Multiplicity > 1 {
			repeated = poly.Product(poly.Z, repeated, power.Base)
		}
	}
	return overField(k, repeated), nil
}

// largeField could be any. A large prime seldom divides Δ by chance.
var largeField = dvr.Integers(exact.New(1<<61-1), 1)

// squareFree lifts the decomposition modulo one prime. Monic polynomials that are square-free
// and coprime there are so over Q, so the lift is right if its product is φ.
func (own) squareFree(ctx context.Context, phi []exact.Int) ([]Power, error) {
	if isPlainlySquareFree(phi) {
		return []Power{{phi, 1}}, nil
	}
	k := largeField
	if exact.MaxBitLen(phi) >= k.P.BitLen() {
		return byPARI{}.squareFree(ctx, phi)
	}
	var powers []Power
	product, half := exact.Ints(1), k.P.Div(exact.New(2))
	residues, err := k.SquareFree(ctx, exact.Residues(phi, k.P))
	if err != nil {
		return nil, err
	}
	for _, power := range residues {
		for i, c := range power.Base {
			power.Base[i] = c.Add(half).Mod(k.P).Sub(half)
		}
		for range power.Multiplicity {
			product = poly.Product(poly.Z, product, power.Base)
		}
		powers = append(powers, Power(power))
	}
	if !exact.Equal(product, phi) {
		return byPARI{}.squareFree(ctx, phi)
	}
	slices.SortFunc(powers, func(a, b Power) int { return cmp.Compare(a.Multiplicity, b.Multiplicity) })
	return powers, nil
}
