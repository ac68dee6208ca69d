package field

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// cosineField returns the polynomial of 2cos(π/2r), for r a power of 2.
func cosineField(r int) []*big.Rat {
	previous, f := exact.Ints(2), exact.Ints(0, 1)
	for range r - 1 {
		next := append(exact.Ints(0), f...)
		exact.AddMul(next, exact.New(-1), previous)
		previous, f = f, next
	}
	return exact.Rats(f, exact.One)
}

// multiquadraticField returns the polynomial of the sum of the square roots.
func multiquadraticField(radicands ...int64) []*big.Rat {
	f := exact.Ints(0, 1)
	for _, d := range radicands {
		// f(x + √d) = u + v√d by Horner's rule; its norm is u² − d·v².
		u, v := make([]exact.Int, len(f)), make([]exact.Int, len(f))
		for _, c := range slices.Backward(f) {
			nextU, nextV := append([]exact.Int{c}, u[:len(f)-1]...), append(exact.Ints(0), v[:len(f)-1]...)
			exact.AddMul(nextU, exact.New(d), v)
			exact.AddMul(nextV, exact.One, u)
			u, v = nextU, nextV
		}
		f = make([]exact.Int, 2*len(f)-1)
		for i := range u {
			exact.AddMul(f[i:], u[i], u)
			exact.AddMul(f[i:], v[i].Mul(exact.New(-d)), v)
		}
	}
	return exact.Rats(f, exact.One)
}

func TestFieldsOfDegree32(t *testing.T) {
	for _, c := range []struct {
		polynomial   []*big.Rat
		discriminant exact.Int // by the conductor-discriminant formula
	}{
		{cosineField(32), exact.New(2).Pow(191)},
		{multiquadraticField(2, 3, 5, 7, 11), exact.New(16 * 3 * 5 * 7 * 11).Pow(16)},
	} {
		k := testkit.Must(New(t.Context(), c.polynomial))
		if !k.Discriminant.Equal(c.discriminant) {
			t.Errorf("discriminant %v, want %v", k.Discriminant, c.discriminant)
		}
		if !exact.Equal(k.ToPowers(k.Integer(exact.One))[:2], []exact.Int{k.PowerDen, {}}) {
			t.Error("ω₀ is not 1")
		}
		for l, row := range k.TraceForm {
			if row[l].BitLen() > 12 {
				t.Errorf("the basis is not reduced: Tr(ω%d²) = %v", l, row[l])
			}
		}
	}
}

var largeFields = map[string][]*big.Rat{
	"cosine2": cosineField(2), "cosine16": cosineField(16), "cosine32": cosineField(32), "cosine64": cosineField(64),
	"multiquadratic32": multiquadraticField(2, 3, 5, 7, 11), "multiquadratic64": multiquadraticField(2, 3, 5, 7, 11, 13),
}

func BenchmarkNew(b *testing.B) {
	for name, polynomial := range largeFields {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				testkit.Must(New(b.Context(), polynomial))
			}
		})
	}
}

func BenchmarkAddMul(b *testing.B) {
	for _, r := range []int{2, 16, 32} {
		k, random := testkit.Must(New(b.Context(), cosineField(r))), testkit.Random(1)
		for _, bits := range []int{20, 50, 100} {
			x, y := randomElement(k, random, bits), randomElement(k, random, bits)
			b.Run(fmt.Sprintf("degree%d/bits%d", r, bits), func(b *testing.B) {
				sum := make(Element, r)
				for b.Loop() {
					clear(sum)
					k.AddMul(sum, x, y)
				}
			})
		}
	}
}
