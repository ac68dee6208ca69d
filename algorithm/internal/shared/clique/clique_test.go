package clique

import (
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/cospec/cospec/internal/testkit"
)

// Graphs of several hundred vertices take the walk through induced graphs.
func TestCliquesAgreeWithGonum(t *testing.T) {
	random := testkit.Random(1)
	for trial := range 44 * testkit.Effort() {
		n, rarity := 1+random.IntN(70), 3
		if trial%11 == 0 {
			n, rarity = 250+random.IntN(300), 15
		}
		g, other := New(n), simple.NewUndirectedGraph()
		for u := range n {
			other.AddNode(simple.Node(u))
			for v := range u {
				if random.IntN(rarity) == 0 {
					other.SetEdge(simple.Edge{F: simple.Node(u), T: simple.Node(v)})
					g.Join(u, v)
				}
			}
		}
		bySize, size := make([][]string, n+1), 0
		for _, nodes := range topo.BronKerbosch(other) {
			var members []int
			for _, v := range nodes {
				members = append(members, int(v.ID()))
			}
			bySize[len(members)], size = append(bySize[len(members)], name(members)), max(size, len(members))
		}
		expect(t, slices.Concat(bySize...), func(visit func([]int) error) error { return g.Maximal(t.Context(), visit) })
		expect(t, bySize[size], func(visit func([]int) error) error { return g.OfSize(t.Context(), size, visit) })
		expect(t, nil, func(visit func([]int) error) error { return g.OfSize(t.Context(), size+1, visit) })
	}
}

func name(members []int) string { return fmt.Sprint(slices.Sorted(slices.Values(members))) }

func expect(t *testing.T, want []string, list func(visit func([]int) error) error) {
	t.Helper()
	var got []string
	err := list(func(members []int) error {
		got = append(got, name(members))
		return nil
	})
	slices.Sort(got)
	if slices.Sort(want); err != nil || !slices.Equal(got, want) {
		t.Fatalf("got %v (%v), want %v", got, err, want)
	}
}
