package graphtree

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/inertia"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

func polynomial(t *testing.T, a [][]int64, kind graphs.Kind, plus int64) inertia.Polynomial {
	y := graphs.Empty(len(a))
	for i := range a {
		copy(y[i], a[i])
	}
	if err := graphs.Convert(y, kind); err != nil {
		t.Fatal(err)
	}
	entries := exact.Ints(slices.Concat(y...)...)
	for i := range entries {
		entries[i] = entries[i].Add(exact.New(plus))
	}
	return testkit.Must(spectrum.IntegerCharpoly(t.Context(), entries, len(a)))
}

// follow walks down the true rows of a graph under a random labelling.
func follow(t *testing.T, random *rand.Rand, a [][]int64, w Wanted) {
	t.Helper()
	w.Cuts = tree.AllCuts &^ tree.Isomorphs
	q := New(w, &tree.Work{})
	if q == nil {
		t.Fatalf("%s: %v has no question", w.Kind, a)
	}
	at, label := q.Tree(&tree.Work{}, random.IntN(rules)).(*Tree), random.Perm(len(a))
	root := label[0]
	joined := func(u, v int) bool {
		if q.switching {
			return a[u][v]^a[u][root]^a[v][root] == 1
		}
		return (a[u][v] == 1) != q.complemented
	}
	for range a {
		l := at.prepare()
		v := label[at.order[at.depth]]
		row := []int32{l.cells[l.target].degree, int32(a[v][v])}
		for c := range l.cells {
			start, size := l.members(c)
			members, count := label[start:start+size], int32(0)
			for i, u := range members {
				if joined(u, v) {
					members[i], members[count] = members[count], u
					count++
				}
			}
			row[0] += count
			row = append(row, count)
			// Of a state with very many rows, only those near the true one are listed.
			if random.IntN(len(l.cells)) >= 6 && count == 0 {
				l.barred[c] |= cannotJoin
			} else if random.IntN(len(l.cells)) >= 3 && count == size && len(l.cells) > 6 {
				l.barred[c] |= mustJoin
			}
		}
		met := false
		at.Expand(func() { met = met || slices.Equal(l.row, row) })
		if !met {
			t.Fatalf("%s: row %d of %v is cut", w.Kind, at.depth, a)
		}
		at.Push(row)
	}
}

func randomGraphs(random *rand.Rand) (all [][][]int64) {
	build := func(n int, joined func(i, j int) bool) {
		a := graphs.Empty(n)
		for j := range n {
			for i := range j {
				if joined(i, j) {
					a[i][j], a[j][i] = 1, 1
				}
			}
		}
		all = append(all, a)
	}
	n, density := 2+random.IntN(13), random.Float64()
	build(n, func(_, _ int) bool { return random.Float64() < density })
	build(n, func(i, j int) bool { return (i+j)%2 == 1 && random.Float64() < density })
	// Circulants are regular, and these blow-ups have eigenvalues of high multiplicity.
	steps, size := random.Uint64()&random.Uint64(), 5+random.IntN(16)
	build(size, func(i, j int) bool { return steps>>min(j-i, size-j+i)&1 == 1 })
	build(size, func(i, j int) bool { return steps>>(i%4*(j%4)+16*(i%4+j%4)%48)&1 == 1 })
	step := 2 + random.IntN(size)
	build(2*size, func(i, j int) bool { return i < size && j >= size && slices.Contains([]int{0, 1, step}, (j-i)%size) })
	return all
}

func TestTrueRowsPassEveryCut(t *testing.T) {
	random := testkit.Random(3)
	for range 6 * testkit.Effort() {
		for _, a := range randomGraphs(random) {
			for _, kind := range []graphs.Kind{graphs.Adjacency, graphs.Laplacian, graphs.Signless, graphs.Seidel} {
				w := Wanted{Phi: polynomial(t, a, kind, 0), Kind: kind}
				follow(t, random, a, w)
				w.PhiPlusJ = polynomial(t, a, kind, 1)
				follow(t, random, a, w)
			}
		}
		looped := testkit.Symmetric(random, 2+random.IntN(12), 0, 1)
		follow(t, random, looped, Wanted{Phi: polynomial(t, looped, graphs.Adjacency, 0), Loops: true})
	}
}

func TestTrueRowsPassBeyondOneWord(t *testing.T) {
	random := testkit.Random(4)
	for _, n := range []int{64, 67} {
		a := graphs.Empty(n)
		for j := 1; j < n; j++ {
			i := j - 1 - random.IntN(min(j, 3))
			a[i][j], a[j][i] = 1, 1
		}
		follow(t, random, a, Wanted{Phi: polynomial(t, a, graphs.Adjacency, 0)})
	}
}

// The numbers of graphs are those of OEIS A000088.
func TestFirstLabellingsAreOneForEachGraph(t *testing.T) {
	for rule := range rules {
		for n, want := range map[int]int{1: 1, 4: 11, 6: 156, 7: 1044, 8: 12346} {
			at, leaves := All(n, graphs.Adjacency).Tree(&tree.Work{}, rule), 0
			var visit func()
			visit = func() {
				if at.Depth() == n {
					leaves++
				} else {
					at.Expand(visit)
				}
			}
			if visit(); leaves != want {
				t.Errorf("rule %d: %d graphs on %d vertices, want %d", rule, leaves, n, want)
			}
		}
	}
}
