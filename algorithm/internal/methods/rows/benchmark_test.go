package rows

import (
	"fmt"
	"testing"

	"github.com/cospec/cospec/internal/testkit"
)

// BenchmarkSearch also gives the time of one counted operation, on which budgets rest.
func BenchmarkSearch(b *testing.B) {
	random := testkit.Random(3)
	for _, c := range []struct {
		name    string
		problem *Problem
	}{
		{"random 9", class{}.problem(b, testkit.Graph(random, 9))},
		{"random 10", class{}.problem(b, testkit.Graph(random, 10))},
		{"signed 6", class{entries: Signed}.problem(b, testkit.Symmetric(random, 6, -1, 1))},
		{"5-cube", class{}.problem(b, cube(5))},
		{"srg 25", stronglyRegular(25, 12, 5, 6)},
		{"srg 40", stronglyRegular(40, 12, 2, 4)},
	} {
		for _, workers := range []int{1, 2} {
			b.Run(fmt.Sprintf("%s/workers=%d", c.name, workers), func(b *testing.B) {
				c.problem.Workers = workers
				var operations int64
				for b.Loop() {
					operations += testkit.Must(searchTree(b.Context(), c.problem)).operations
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(operations), "ns/operation")
			})
		}
	}
}
