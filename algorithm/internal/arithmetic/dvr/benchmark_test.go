package dvr

import (
	"context"
	"fmt"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/fixture/cputime"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// BenchmarkFactor includes the round trip to PARI.
func BenchmarkFactor(b *testing.B) {
	for _, p := range []int64{2, 101, 1000003} {
		for _, degree := range []int{2, 4, 8, 16} {
			k, random := Integers(exact.New(p), 1), testkit.Random(1)
			var polynomials []Polynomial
			for len(polynomials) < 8 {
				f := append(anyVector(random, degree, k.P), exact.One)
				if k.Degree(k.GCD(f, k.Derivative(f))) == 0 {
					polynomials = append(polynomials, f)
				}
			}
			turn := 0
			run := func(what string, factor func(Polynomial)) {
				cputime.Run(b, fmt.Sprintf("p=%d/degree=%d/%s", p, degree, what), func() {
					turn++
					factor(polynomials[turn%len(polynomials)])
				})
			}
			run("factor/own", func(f Polynomial) { k.factorByDegrees(f) })
			run("factor/PARI", func(f Polynomial) { testkit.Must(k.factorByPARI(b.Context(), f)) })
			for who, ctx := range map[string]context.Context{"own": b.Context(), "PARI": arithmetic.WithPARI(b.Context())} {
				run("squarefree/"+who, func(f Polynomial) { testkit.Must(k.SquareFree(ctx, f)) })
				run("roots/"+who, func(f Polynomial) { testkit.Must(k.Roots(ctx, f)) })
			}
		}
	}
}
