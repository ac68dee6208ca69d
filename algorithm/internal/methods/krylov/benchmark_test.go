package krylov

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/internal/testkit"
)

// BenchmarkUniform searches the paper's ensemble, a new matrix each time, with its
// prime bound and time limit. The mean hides a long tail, so it reports that too.
func BenchmarkUniform(b *testing.B) {
	for _, size := range []struct {
		name, field string
		n           int
	}{{"Q", "x", 5}, {"Q", "x", 10}, {"Q", "x", 15}, {"Q", "x", 20}, {"sqrt2", "x^2 - 2", 4}, {"sqrt2", "x^2 - 2", 8}} {
		b.Run(fmt.Sprintf("%s/n=%d", size.name, size.n), func(b *testing.B) {
			k, random := fieldOf(size.field), testkit.Random(uint64(size.n))
			var seconds []float64
			timeouts := 0
			for b.Loop() {
				b.StopTimer()
				p := problemOf(k, fixture.Matrix(k, testkit.Symmetric(random, size.n, -100, 100)), 10000)
				ctx, cancel := context.WithTimeout(b.Context(), time.Minute)
				b.StartTimer()
				start := time.Now()
				if _, err := Search(ctx, p); ctx.Err() != nil {
					timeouts++
				} else if err != nil {
					b.Fatal(err)
				}
				cancel()
				seconds = append(seconds, time.Since(start).Seconds())
			}
			slices.Sort(seconds)
			b.ReportMetric(1e3*seconds[len(seconds)/2], "median-ms")
			b.ReportMetric(1e3*seconds[len(seconds)*99/100], "p99-ms")
			b.ReportMetric(1e3*seconds[len(seconds)-1], "worst-ms")
			b.ReportMetric(float64(timeouts), "timeouts")
		})
	}
}
