package spectrum

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/fixture/cputime"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func besidePARI(b *testing.B, name string, run func(kernels)) {
	for _, who := range []string{"own", "PARI"} {
		cputime.Run(b, name+"/"+who, func() { run(bothKernels[who]) })
	}
}

// BenchmarkKernels includes the round trip to PARI. Entries are uniform in [−100, 100], and in
// the rows "long" they are multiplied up to that many bits.
func BenchmarkKernels(b *testing.B) {
	ctx := b.Context()
	var odd []uint64
	for p := uint64(3); p < 10000; p += 2 {
		if word.IsPrime(p) {
			odd = append(odd, p)
		}
	}
	for _, size := range []struct{ n, bits int }{{5, 0}, {20, 0}, {100, 0}, {5, 1000}, {5, 10000}} {
		n, name := size.n, fmt.Sprint(size.n)
		entries := exact.Ints(slices.Concat(testkit.Symmetric(testkit.Random(1), n, -100, 100)...)...)
		if size.bits > 0 {
			name = fmt.Sprint("long", n, "x", size.bits)
			for i, x := range entries {
				entries[i] = x.Pow(size.bits / 7)
			}
		}
		phi := testkit.Must(IntegerCharpoly(ctx, entries, n))
		besidePARI(b, "charpoly/"+name, func(k kernels) { testkit.Must(k.charpoly(ctx, entries, n, coefficientBits(entries, n))) })
		besidePARI(b, "discriminant/"+name, func(k kernels) {
			testkit.Must(k.resultant(ctx, phi, poly.Derivative(poly.Z, phi), DiscriminantBits(phi)))
		})
		if size.bits == 0 {
			besidePARI(b, "squarefree/"+name, func(k kernels) { testkit.Must(k.squareFree(ctx, phi)) })
			besidePARI(b, "divisors/"+name, func(k kernels) { testkit.Must(k.discriminantDivisors(ctx, phi, odd)) })
		}
	}
	cubic := fixture.Field(b, -1, -2, 1, 1)
	for _, n := range []int{4, 6, 10} {
		x := randomOver(testkit.Random(1), cubic, n)
		besidePARI(b, fmt.Sprint("cubic/", n), func(k kernels) { testkit.Must(k.fieldCharpoly(ctx, cubic, x)) })
	}
}

// BenchmarkLarge has the kinds of matrix that testdata/flint.c gives to FLINT.
func BenchmarkLarge(b *testing.B) {
	for name, rows := range map[string][][]int64{
		"graph500": testkit.Graph(testkit.Random(1), 500), "uniform1000": testkit.Symmetric(testkit.Random(1), 1000, -100, 100),
	} {
		entries := exact.Ints(slices.Concat(rows...)...)
		cputime.Run(b, name, func() { testkit.Must(IntegerCharpoly(b.Context(), entries, len(rows))) })
	}
}
