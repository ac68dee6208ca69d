package invariant

import (
	"slices"
	"testing"

	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

func graphOf(n int, joined func(i, j int) bool) [][]int64 {
	a := graphs.Empty(n)
	for i := range n {
		for j := range i {
			if joined(i, j) || joined(j, i) {
				a[i][j], a[j][i] = 1, 1
			}
		}
	}
	return a
}

// onTorus is the Cayley graph of Z/4 × Z/4 with the steps 4a + b.
func onTorus(steps ...int) [][]int64 {
	return graphOf(16, func(i, j int) bool { return slices.Contains(steps, (i/4-j/4)&3*4+(i-j)&3) })
}

func circulant(n int, steps ...int) [][]int64 {
	return graphOf(n, func(i, j int) bool { return slices.Contains(steps, (i-j+n)%n) })
}

func TestTextbookDifferences(t *testing.T) {
	star := graphOf(5, func(i, _ int) bool { return i == 0 })
	square := graphOf(5, func(i, j int) bool { return i < 4 && j == (i+1)%4 })
	for _, c := range []struct {
		first, second [][]int64
		switching     bool
		want          []Difference
	}{
		{square, star, false, []Difference{{"Degrees", "2^4 0", "4 1^4"}, {"Components", "2, on 4 + 1 vertices", "1"}}},
		// The rook's graph has its 8 lines, and Shrikhande's has no K₄.
		{onTorus(1, 2, 4, 8), onTorus(1, 4, 5), false, []Difference{{"Cliques of size 4", "8", "0"}}},
		{circulant(6, 2, 3), circulant(6, 1, 3), false, []Difference{{"Triangles", "2", "0"}}}, // the prism, and K₃,₃
		{circulant(70, 1, 3), circulant(70, 1, 69), false, []Difference{{"Degrees", "4^70", "2^70"}}},
		{circulant(4, 1, 2), circulant(4), true, []Difference{{"Odd triples at each vertex", "3^4", "0^4"}}},
		{onTorus(1, 2, 4, 8), onTorus(1, 4, 5), true, nil}, // they are switching equivalent
	} {
		if got := Differences(New(c.first, c.switching), New(c.second, c.switching)); !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestNothingTellsAGraphFromItself(t *testing.T) {
	random := testkit.Random(1)
	for trial := range 60 * testkit.Effort() {
		n, switching := 1+random.IntN(12), trial%2 == 0
		a := graphOf(n, func(_, _ int) bool { return random.IntN(5) == 0 })
		to, side := random.Perm(n), random.Perm(n)
		b := graphOf(n, func(i, j int) bool { return (a[to[i]][to[j]] == 1) != (switching && side[i]%2 != side[j]%2) })
		if got := Differences(New(a, switching), New(b, switching)); got != nil {
			t.Fatalf("%v and %v differ in %q", a, b, got)
		}
	}
}
