package zlattice

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/internal/testkit"
)

// Eighths keep every sum exact, with or without fused operations.
func eighths(random *rand.Rand, count int) []float64 {
	v := make([]float64, count)
	for i := range v {
		v[i] = float64(random.IntN(65)-32) / 8
	}
	return v
}

func TestVectorsAgreeWithPlainLoops(t *testing.T) {
	if !hasVectors {
		t.Skip("this processor runs the plain loops")
	}
	random := testkit.Random(1)
	for trial := range 200 {
		width, count := lane*(1+trial%5), 1+random.IntN(batch)
		src, mu, x := eighths(random, count*(width+lane)), eighths(random, width), eighths(random, count)
		parents := make([]int32, count)
		for i := range parents {
			parents[i] = random.Int32N(int32(count))
		}
		got, want := make([]float64, count*width), make([]float64, count*width)
		branch(got, src, width+lane, parents, x, mu)
		branchPlain(want, src, width+lane, parents, x, mu)
		subtract(got[:width], x[0], src)
		subtractPlain(want[:width], x[0], src)
		reflect(slices.Collect(slices.Chunk(got, width)), trial%3, mu[0], mu[1])
		reflectPlain(slices.Collect(slices.Chunk(want, width)), trial%3, mu[0], mu[1])
		if !slices.Equal(got, want) {
			t.Fatalf("trial %d: %v, want %v", trial, got, want)
		}

		from, to, plain := tier{centres: want, width: width}, tier{count: trial % batch}, tier{count: trial % batch}
		copy(from.above[:], eighths(random, count))
		c := choice{steps: [lane]float64{0, 1, -1, 2}, norm: float64(1+trial%8) / 2, bound: 2, at: trial % width, node: trial % count, end: count}
		twin := c
		if c.choose(&from, &to) != twin.choosePlain(&from, &plain) || c != twin || to.count != plain.count ||
			!slices.Equal(to.x[:to.count], plain.x[:to.count]) || !slices.Equal(to.above[:to.count], plain.above[:to.count]) ||
			!slices.Equal(to.parents[:to.count], plain.parents[:to.count]) {
			t.Fatalf("trial %d: %d children up to node %d, want %d up to %d", trial, to.count, c.node, plain.count, twin.node)
		}
	}
}
