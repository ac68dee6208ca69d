package rows

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

// family is the matrices of one spectrum, as an enumeration found them.
type family struct {
	problem *Problem
	members found
}

func families(t *testing.T, c class, all [][][]int64) (sorted []family) {
	bySpectrum := map[string]family{}
	for _, y := range all {
		p := c.problem(t, y)
		spectrum := string(exact.AppendKey(exact.AppendKey(nil, p.Phi), p.PhiPlusJ))
		if bySpectrum[spectrum].problem == nil {
			bySpectrum[spectrum] = family{p, found{}}
		}
		key, form, err := p.canonical(t.Context(), y)
		if err != nil {
			t.Fatal(err)
		}
		bySpectrum[spectrum].members[key] = form
	}
	for _, spectrum := range slices.Sorted(maps.Keys(bySpectrum)) {
		sorted = append(sorted, bySpectrum[spectrum])
	}
	return sorted
}

// agree searches every family that has several members, and one in so many of the rest.
func agree(t *testing.T, all []family, oneIn int) {
	t.Helper()
	for i, f := range all {
		if len(f.members) == 1 && i%oneIn != 0 {
			continue
		}
		if got, want := solve(t, f.problem), f.members.sorted(); !sameMatrices(got, want) {
			t.Fatalf("found %v, want %v", got, want)
		}
	}
}

func matricesOf(all [][][]int64, kind graphs.Kind) (ys [][][]int64) {
	for _, a := range all {
		if y := matrixOf(a, kind); y != nil {
			ys = append(ys, y)
		}
	}
	return ys
}

func TestAgreesWithAllGraphsOfNauty(t *testing.T) {
	largest, oneIn := 7, 8
	if testkit.Effort() >= 10 {
		largest, oneIn = 8, 1
	}
	for n := 1; n <= largest; n++ {
		all := allGraphs(t, n)
		for _, kind := range allKinds {
			for _, generalized := range []bool{false, true} {
				t.Run(fmt.Sprint(n, kind, generalized), func(t *testing.T) {
					agree(t, families(t, class{Graph, kind, generalized}, matricesOf(all, kind)), 1+(oneIn-1)*(n/7))
				})
			}
		}
	}
}

// A graph with the adjacency, Laplacian or signless spectrum of a regular graph is regular.
func TestAgreesWithRegularGraphsOfNauty(t *testing.T) {
	for _, c := range [][2]int{{12, 2}, {12, 3}, {10, 4}, {10, 5}, {10, 6}, {11, 4}} {
		all := allGraphs(t, c[0], fmt.Sprintf("-d%dD%d", c[1], c[1]))
		for _, kind := range allKinds[:3] {
			agree(t, families(t, class{Graph, kind, false}, matricesOf(all, kind)), 3)
		}
	}
}

// So is one with the adjacency spectrum of a bipartite graph bipartite.
func TestAgreesWithBipartiteGraphsOfNauty(t *testing.T) {
	agree(t, families(t, class{}, allGraphs(t, 9, "-b")), 4)
	agree(t, families(t, class{}, allGraphs(t, 18, "-b", "-d3D3")), 2)
}

// allMatrices lists the symmetric matrices with entries in a range.
func allMatrices(n int, low, high int64) (all [][][]int64) {
	for code := int64(0); ; code++ {
		y, rest := graphs.Empty(n), code
		for i := range n {
			for j := range i + 1 {
				y[i][j] = low + rest%(high-low+1)
				y[j][i], rest = y[i][j], rest/(high-low+1)
			}
		}
		if rest > 0 {
			return all
		}
		all = append(all, y)
	}
}

func TestAgreesWithAllSmallMatrices(t *testing.T) {
	for _, generalized := range []bool{false, true} {
		for n := 1; n <= 5; n++ {
			agree(t, families(t, class{Loops, "", generalized}, allMatrices(n, 0, 1)), 1)
		}
		for n := 1; n <= 4; n++ {
			agree(t, families(t, class{Signed, "", generalized}, allMatrices(n, -1, 1)), 1)
		}
		// No entry is larger than the root of the sum of the squares.
		for n, bound := range map[int]int64{1: 5, 2: 9, 3: 3} {
			short := slices.DeleteFunc(allMatrices(n, -bound, bound), func(y [][]int64) bool {
				entries := exact.Ints(slices.Concat(y...)...)
				return exact.Dot(entries, entries).Cmp(exact.New((bound+1)*(bound+1))) >= 0
			})
			agree(t, families(t, class{Integer, "", generalized}, short), 1)
		}
	}
}
