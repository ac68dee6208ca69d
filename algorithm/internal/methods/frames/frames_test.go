package frames

import (
	"testing"

	"github.com/cospec/cospec/internal/testkit"
)

func TestGraphsAgreeWithRows(t *testing.T) {
	random := testkit.Random(1)
	for _, kind := range kinds {
		for n := 1; n <= 8; n++ {
			for range 2 * testkit.Effort() {
				if p := graphProblem(t, testkit.Graph(random, n), kind); p != nil {
					agreesWithRows(t, defaultTuning(), p)
				}
			}
		}
	}
}
