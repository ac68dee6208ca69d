package draw

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

// shuffled builds a graph with its vertices in a random order, so that the order gives nothing away.
func shuffled(random *rand.Rand, n int, joined func(i, j int) bool) signed {
	g, order := graphs.Empty(n), random.Perm(n)
	for j := range n {
		for i := range j {
			if joined(i, j) {
				g[order[i]][order[j]], g[order[j]][order[i]] = 1, 1
			}
		}
	}
	return g
}

// whole numbers the edges as g does, for counting crossings.
func whole(g signed) *network {
	all := make([]int, len(g))
	for v := range all {
		all[v] = v
	}
	return newNetwork(all, g.joined)
}

func TestKnownGraphsGetTheirUsualDrawings(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pairs := []uint{3, 5, 6, 9, 10, 12, 17, 18, 20, 24}
	cube := func(i, j int) bool { return bits.OnesCount(uint(i^j)) == 1 }
	for name, c := range map[string]struct {
		n, crossings, edgeLengths int
		joined                    func(i, j int) bool
	}{
		"hexagon":  {6, 0, 1, func(i, j int) bool { return j-i == 1 || j-i == 5 }},
		"star":     {5, 0, 1, func(i, _ int) bool { return i == 0 }},
		"cube":     {8, 0, 3, cube},
		"Petersen": {10, 5, 3, func(i, j int) bool { return pairs[i]&pairs[j] == 0 }},
	} {
		g := shuffled(random, c.n, c.joined)
		l, edges := layOut(c.n, g.joined), whole(g)
		lengths := map[float64]bool{}
		for _, e := range edges.edges {
			lengths[math.Round(length(l[e[0]]-l[e[1]])*1e4)] = true
		}
		if edges.crossings(l) != c.crossings || len(lengths) != c.edgeLengths {
			t.Errorf("%s: %d crossings and %d lengths of edges", name, edges.crossings(l), len(lengths))
		}
	}
}

func TestForestsHaveNoCrossings(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 10 * testkit.Effort() {
		parents := make([]int, 2+random.IntN(16))
		for v := range parents {
			parents[v] = random.IntN(v+1) - 1
		}
		g := shuffled(random, len(parents), func(i, j int) bool { return parents[j] == i })
		if count := whole(g).crossings(layOut(len(g), g.joined)); count != 0 {
			t.Errorf("the forest with parents %v has %d crossings", parents, count)
		}
	}
}

func TestLayoutsRepeatAndKeepVerticesApart(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for trial := range 16 * testkit.Effort() {
		density := random.Float64()
		g := shuffled(random, 1+trial%9, func(int, int) bool { return random.Float64() < density })
		d := drawing{graph: g, places: layOut(len(g), g.joined)}
		if !slices.Equal(d.places, layOut(len(g), g.joined)) {
			t.Errorf("%v has two layouts", g)
		}
		places, radius := d.fit(point{}, 260)
		corner, extent := places.box()
		far := corner + extent
		if inside := min(real(corner), imag(corner)) > radius && max(real(far), imag(far)) < 260-radius; !inside || places.closest() < 20 {
			t.Errorf("%v is drawn at %v", g, places)
		}
	}
}
