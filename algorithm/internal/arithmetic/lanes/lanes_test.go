package lanes

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

var testPrimes = []uint64{3, 5, 9973, 65537, 33554467, 67108819, 67108837, PrimeLimit - 5}

// eachCode runs a test on the portable code and, where the processor has it, on the assembly.
func eachCode(t *testing.T, test func(m *Moduli, same func(got Residue, want exact.Int))) {
	for _, vectors := range slices.Compact([]bool{false, hasVectors}) {
		m := NewModuli(testPrimes)
		m.vectors = vectors
		test(m, func(got Residue, want exact.Int) {
			for l, p := range testPrimes {
				r := got[l]
				if r != math.Trunc(r) || math.Abs(r) > float64(p)/2+1 || want.Sub(exact.New(int64(r))).ModWord(p) != 0 || r != 0 && want.ModWord(p) == 0 {
					t.Fatalf("assembly %v: %v is not %v modulo %d", vectors, r, want, p)
				}
			}
		})
	}
}

// The operands are at or near the bounds of the lemma.
func TestKernelsAreExact(t *testing.T) {
	eachCode(t, func(m *Moduli, same func(Residue, exact.Int)) {
		random := testkit.Random(1)
		draw := func(count int, bound int64) (integers []exact.Int, residues []Residue) {
			for range count {
				x := (bound - random.Int64N(1+bound>>random.IntN(30))) * (random.Int64N(2)*2 - 1)
				integers, residues = append(integers, exact.New(x)), append(residues, Residue(slices.Repeat([]float64{float64(x)}, Width)))
			}
			return integers, residues
		}
		for trial := range 300 * testkit.Effort() {
			const largest = PrimeLimit/2 - 2
			n := 1 + trial%20
			x, u := draw(3*n, largest)
			c, factors := draw(3, largest)
			entries, _ := draw(n*n, int64(maxRowSum/n))
			combined, image := make([]Residue, n), make([]Residue, n)
			m.Combine(combined, (*[3]Residue)(factors), u, u[n:], u[2*n:])
			m.Apply(image, NewMatrix(entries, n), u)
			for i := range n {
				same(combined[i], c[0].Mul(x[i]).Sub(c[1].Mul(x[n+i])).Sub(c[2].Mul(x[2*n+i])))
				same(image[i], exact.Dot(entries[i*n:(i+1)*n], x))
			}
			same(m.Dot(u[:n], u[n:]), exact.Dot(x[:n], x[n:]))
			same(m.Mul(&u[0], &u[1]), x[0].Mul(x[1]))
		}
	})
	if NewMatrix(exact.Ints(maxRowSum, -1, -1, 0), 2) != nil {
		t.Error("a row above the bound was accepted")
	}
}

func allOnes(bits uint) exact.Int {
	return exact.Own(new(big.Int).Lsh(big.NewInt(1), bits)).Sub(exact.One)
}

func TestResiduesAndBack(t *testing.T) {
	for _, bits := range []uint{0, 1, 16, 47, 48, 63, 64, 65, 204, 205, 1000, 32767, 32768, 40000} {
		values := []exact.Int{allOnes(bits), allOnes(bits).Neg().Sub(exact.One), {}, allOnes(bits).Div(exact.New(-7))}
		integers := NewIntegers(values)
		task := func(m *Moduli) Fractions {
			f := Fractions{make([]Residue, len(values)), One}
			m.Residues(f.Num, integers)
			return f
		}
		eachCode(t, func(m *Moduli, same func(Residue, exact.Int)) {
			for i, r := range task(m).Num {
				same(r, values[i])
			}
		})
		if got, err := Reconstruct(t.Context(), float64(bits), 2, func() Task { return task }); err != nil || !exact.Equal(got, values) {
			t.Errorf("%d bits do not come back (%v)", bits, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Reconstruct(ctx, MaxBits, 2, func() Task { return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("after its context ended: %v", err)
	}
}
