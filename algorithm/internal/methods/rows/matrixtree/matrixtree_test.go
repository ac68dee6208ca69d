package matrixtree

import (
	"cmp"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

// follow walks down the true rows of a matrix, sorting each cell as the tree does.
func follow(t *testing.T, y [][]int64, class Class) {
	t.Helper()
	n := len(y)
	phi := testkit.Must(spectrum.IntegerCharpoly(t.Context(), exact.Ints(slices.Concat(y...)...), n))
	q := testkit.Must(New(Wanted{Phi: phi, Class: class, Cuts: tree.AllCuts &^ tree.Isomorphs}, &tree.Work{}))
	at := q.Tree(&tree.Work{}, 0).(*Tree)
	label, sign := make([]int, n), slices.Repeat([]int64{1}, n)
	for v := range label {
		label[v] = v
	}
	for k := range n {
		v := label[k]
		entry := func(u int) int64 { return sign[u] * sign[v] * y[u][v] }
		row := []int32{int32(y[v][v] - q.shift)}
		for _, c := range at.tiers[k].cells {
			members := label[max(c.start, k+1):c.end]
			for _, u := range members {
				if q.freeSigns && c.first >= k && entry(u) < 0 {
					sign[u] = -sign[u]
				}
			}
			slices.SortFunc(members, func(a, b int) int { return cmp.Compare(rank(entry(b)), rank(entry(a))) })
			for _, u := range members {
				row = append(row, int32(entry(u)))
			}
		}
		met := false
		at.Expand(func() { met = met || slices.Equal(at.Row(k), row) })
		if !met {
			t.Fatalf("row %d of %v is cut", k, y)
		}
		at.Push(row)
	}
}

func TestTrueRowsPassEveryCut(t *testing.T) {
	random := testkit.Random(5)
	for range 40 * testkit.Effort() {
		follow(t, testkit.Symmetric(random, 1+random.IntN(9), -1, 1), Signed)
		follow(t, testkit.Symmetric(random, 1+random.IntN(5), -3, 3), Integer)
		follow(t, testkit.Symmetric(random, 1+random.IntN(3), -5, 20), Integer)
		a := graphs.Empty(2 + random.IntN(9))
		for j := 1; j < len(a); j++ {
			for range 1 + random.IntN(2) {
				i := random.IntN(j)
				a[i][j], a[j][i] = 1, 1
			}
		}
		if err := graphs.Convert(a, graphs.Distance); err != nil {
			t.Fatal(err)
		}
		follow(t, a, Distance)
	}
}
