package dvr

import (
	"fmt"
	"testing"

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
			run := func(who string, factor func(Polynomial)) {
				b.Run(fmt.Sprintf("p=%d/degree=%d/%s", p, degree, who), func(b *testing.B) {
					for i := 0; b.Loop(); i++ {
						factor(polynomials[i%len(polynomials)])
					}
				})
			}
			run("own", func(f Polynomial) { k.factorByDegrees(f) })
			run("PARI", func(f Polynomial) { testkit.Must(k.factorByPARI(b.Context(), f)) })
		}
	}
}
