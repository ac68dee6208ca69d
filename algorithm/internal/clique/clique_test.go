package clique

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/cospec/cospec/internal/testkit"
)

func TestMaximalAgreesWithGonum(t *testing.T) {
	random := testkit.Random(1)
	for range 40 * testkit.Effort() {
		n, minSize := 1+random.IntN(70), random.IntN(6)
		other := simple.NewUndirectedGraph()
		for v := range n {
			other.AddNode(simple.Node(v))
		}
		g, err := New(t.Context(), n, func(u, v int) bool {
			if random.IntN(3) == 0 {
				other.SetEdge(simple.Edge{F: simple.Node(u), T: simple.Node(v)})
			}
			return other.HasEdgeBetween(int64(u), int64(v))
		})
		if err != nil {
			t.Fatal(err)
		}
		var got, want []string
		if err := g.Maximal(t.Context(), minSize, func(members []int) error {
			got = append(got, fmt.Sprint(slices.Sorted(slices.Values(members))))
			return nil
		}); err != nil {
			t.Fatal(err)
		}
		for _, nodes := range topo.BronKerbosch(other) {
			var members []int64
			for _, v := range nodes {
				members = append(members, v.ID())
			}
			if slices.Sort(members); len(members) >= minSize {
				want = append(want, fmt.Sprint(members))
			}
		}
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Fatalf("size %d or more: got %v, want %v", minSize, got, want)
		}
	}
}
