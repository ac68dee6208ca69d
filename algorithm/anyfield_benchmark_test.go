package algorithm_test

import (
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

func BenchmarkGraphsOnEightVertices(b *testing.B) {
	random := testkit.Random(1)
	b.ReportAllocs()
	for b.Loop() {
		mustMates(b, mustMatrix(b, testkit.Graph(random, 8)), algorithm.Options{AnyField: true, Entries: algorithm.EntriesGraph})
	}
}
