package algorithm_test

import (
	"strconv"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

// BenchmarkMates is for profiles; scripts/bench gives the figures.
func BenchmarkMates(b *testing.B) {
	for _, row := range []struct {
		name, field string
		size        int
		graph       bool
	}{
		{"Q-5", "Q", 5, false}, {"Q-10", "Q", 10, false}, {"Q-20", "Q", 20, false}, {"Q-100", "Q", 100, false},
		{"graph-9", "Q", 9, true}, {"graph-50", "Q", 50, true}, {"sqrt2-4", "x^2-2", 4, false}, {"sqrt5-8", "x^2-5", 8, false},
	} {
		b.Run(row.name, func(b *testing.B) {
			o, random := algorithm.Options{Field: mustField(b, row.field), PrimeBound: 10000}, testkit.Random(1)
			b.ReportAllocs()
			for b.Loop() {
				rows := testkit.Symmetric(random, row.size, -100, 100)
				if row.graph {
					rows = testkit.Graph(random, row.size)
				}
				if _, err := algorithm.Mates(b.Context(), mustMatrix(b, rows), o); err != nil && !isRepeated(err) {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkGraphsOnEightVertices(b *testing.B) {
	random := testkit.Random(1)
	b.ReportAllocs()
	for b.Loop() {
		mustMates(b, mustMatrix(b, testkit.Graph(random, 8)), algorithm.Options{AnyField: true, Entries: algorithm.EntriesGraph})
	}
}

func BenchmarkGeneralized(b *testing.B) {
	for _, n := range []int{50, 200} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			o, random := algorithm.Options{AnyField: true, Entries: algorithm.EntriesGraph, Generalized: true}, testkit.Random(1)
			for b.Loop() {
				mustMates(b, mustMatrix(b, testkit.Graph(random, n)), o)
			}
		})
	}
}
