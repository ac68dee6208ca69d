package algorithm_test

import (
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/encoding/graph6"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

// matrixFrom reads entries between commas, in rows between semicolons.
func matrixFrom(tb testing.TB, text string) *algorithm.Matrix {
	tb.Helper()
	var rows [][]algorithm.Number
	for row := range strings.SplitSeq(text, ";") {
		var entries []algorithm.Number
		for entry := range strings.SplitSeq(row, ",") {
			x, err := algorithm.ParseNumber(entry)
			if err != nil {
				tb.Fatal(err)
			}
			entries = append(entries, x)
		}
		rows = append(rows, entries)
	}
	m, err := algorithm.NewNumberMatrix(rows)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// verdict compares two matrices, and has Verify confirm any Q and whether they are equivalent.
func verdict(t *testing.T, x, y *algorithm.Matrix, f *algorithm.Field) string {
	t.Helper()
	c, err := algorithm.Compare(t.Context(), x, y, f)
	switch {
	case err != nil:
		t.Fatal(err)
	case (c.Q != nil) != (c.OverField != nil && *c.OverField) || (c.Note != "") != (c.OverField == nil):
		t.Fatalf("%v, %v: inconsistent answer %+v", x, y, c)
	case !c.Cospectral:
		return "different"
	case c.OverField == nil:
		return "open"
	case c.Q == nil:
		return "no"
	}
	err = algorithm.Verify(x, f, []algorithm.Mate{{Y: y, Q: c.Q}})
	if c.Equivalent && err != nil && strings.Contains(err.Error(), "Y is no mate") {
		return "equivalent"
	}
	if c.Equivalent || err != nil {
		t.Fatalf("%v, %v: %+v, but Verify says %v", x, y, c, err)
	}
	return "yes"
}

// The two examples of the paper.
const (
	loopsA1     = "0,0,0,0; 0,0,1,1; 0,1,1,0; 0,1,0,1"
	loopsA2     = "1,0,0,0; 0,1,1,1; 0,1,0,0; 0,1,0,0"
	level31X    = "57,21,80,57,19; 21,56,14,5,78; 80,14,82,71,43; 57,5,71,17,46; 19,78,43,46,14"
	level31Y    = "33,1,115,49,6; 1,-7,23,12,-9; 115,23,136,14,30; 49,12,14,90,29; 6,-9,30,29,-26"
	starOf5     = "0,1,1,1,1; 1,0,0,0,0; 1,0,0,0,0; 1,0,0,0,0; 1,0,0,0,0"
	squareAnd1  = "0,1,0,1,0; 1,0,1,0,0; 0,1,0,1,0; 1,0,1,0,0; 0,0,0,0,0"
	twiceSigned = "1,0,0,0; 0,1,0,0; 0,0,-1,0; 0,0,0,-1"
)

func TestCompare(t *testing.T) {
	for _, c := range []struct{ x, y, field, want string }{
		{loopsA1, loopsA2, "Q", "no"},
		{loopsA1, loopsA2, "Q(sqrt2)", "yes"},
		{loopsA1, loopsA2, "Q(sqrt3)", "no"},
		{loopsA1, loopsA2, "Q(sqrt2,sqrt3,sqrt5)", "yes"},
		{loopsA1, loopsA2, "Q(zeta32)+", "yes"},
		{loopsA1, loopsA2, "8x^3+4x^2-4x-1", "no"},
		{level31X, level31Y, "Q", "yes"},
		{level31X, level31Y, "Q(sqrt5)", "yes"},
		{loopsA1, level31X, "Q", "different"},
		{"1", "2", "Q", "different"},
		{"1", "1", "Q", "equivalent"},
		{"0,1; 1,2", "2,-1; -1,0", "Q(sqrt2)", "equivalent"},
		{"a,0; 0,-a", "0,a; a,0", "Q(sqrt2)", "yes"},
		{"a,0; 0,-a", "0,a; a,0", "Q(sqrt3)", "no"},
		{"a,0; 0,-a", "1,1; 1,-1", "Q(sqrt2)", "no"}, // a rotation by π/8
		{"a^2-2,0; 0,2-a^2", "1,1; 1,-1", "Q(zeta16)+", "yes"},
		// The eigenvectors of 2 have the norms 8 and 4.
		{starOf5, squareAnd1, "Q", "no"},
		{starOf5, squareAnd1, "Q(sqrt2)", "yes"},
		// The eigenspaces of 1 have the forms ⟨1, 1⟩ and ⟨1, 2⟩, and then ⟨1, 1⟩ and ⟨2, 2⟩.
		{twiceSigned, "1,0,0,0; 0,-1,0,0; 0,0,0,1; 0,0,1,0", "Q", "no"},
		{twiceSigned, "1,0,0,0; 0,-1,0,0; 0,0,0,1; 0,0,1,0", "Q(sqrt2)", "open"},
		{twiceSigned, "0,1,0,0; 1,0,0,0; 0,0,0,1; 0,0,1,0", "Q", "open"},
	} {
		x, y, f := matrixFrom(t, c.x), matrixFrom(t, c.y), mustField(t, c.field)
		if there, back := verdict(t, x, y, f), verdict(t, y, x, f); there != c.want || back != c.want {
			t.Errorf("%v: got %s and %s", c, there, back)
		}
	}
	_, err := algorithm.Compare(t.Context(), matrixFrom(t, "0,1; 1,0"), matrixFrom(t, "0,1; 2,0"), nil)
	if _, ok := errors.AsType[*algorithm.MatrixError](err); !ok {
		t.Errorf("a matrix that is not symmetric gave %v", err)
	}
}

// A reflection takes a matrix with repeated eigenvalues to another, so "no" is wrong.
func TestCompareNeverDeniesAReflection(t *testing.T) {
	random := testkit.Random(2)
	seen := map[string]int{}
	for range 40 * testkit.Effort() {
		// Two copies of a block repeat its eigenvalues.
		repeated, n := 1+random.IntN(2), 6
		block, x := testkit.Symmetric(random, repeated, -2, 2), testkit.Symmetric(random, n, -2, 2)
		axis, norm := make([]int64, n), int64(0)
		for i := range n {
			for j := range 2 * repeated {
				if x[i][j] = 0; i/repeated == j/repeated {
					x[i][j] = block[i%repeated][j%repeated]
				}
				x[j][i] = x[i][j]
			}
			axis[i] = 1 + random.Int64N(2)
			norm += axis[i] * axis[i]
		}
		q, scaled := testkit.Symmetric(random, n, 0, 0), testkit.Symmetric(random, n, 0, 0)
		for i := range n {
			for j := range n {
				q[i][j], scaled[i][j] = -2*axis[i]*axis[j], norm*norm*x[i][j]
			}
			q[i][i] += norm
		}
		seen[verdict(t, mustMatrix(t, scaled), mustMatrix(t, wordProduct(q, wordProduct(x, q))), nil)]++
	}
	if seen["no"]+seen["different"] > 0 || seen["yes"] == 0 || seen["open"] == 0 {
		t.Errorf("the verdicts were %v", seen)
	}
}

func wordProduct(a, b [][]int64) [][]int64 {
	c := make([][]int64, len(a))
	for i := range c {
		c[i] = make([]int64, len(a))
		for l, row := range b {
			for j, v := range row {
				c[i][j] += a[i][l] * v
			}
		}
	}
	return c
}

// cospectralGraphs groups the graphs with simple spectrum by their characteristic
// polynomials, which gp computes.
func cospectralGraphs(t *testing.T, n int) map[string][]*algorithm.Matrix {
	t.Helper()
	listed, err := exec.CommandContext(t.Context(), "nauty-geng", "-q", fmt.Sprint(n)).Output()
	if errors.Is(err, exec.ErrNotFound) {
		t.Skip("nauty is not installed")
	}
	var graphs []*algorithm.Matrix
	var script strings.Builder
	for code := range strings.FieldsSeq(string(listed)) {
		x, err := algorithm.FromGraph(graph6.Graph(code), algorithm.Adjacency)
		if err != nil {
			t.Fatal(err)
		}
		graphs = append(graphs, x)
		fmt.Fprintf(&script, "f=charpoly(matconcat(%v~));print(issquarefree(f)*f)\n", x)
	}
	gp := exec.CommandContext(t.Context(), "gp", "-q", "-f")
	gp.Stdin = strings.NewReader(script.String())
	printed, err := gp.Output()
	if errors.Is(err, exec.ErrNotFound) {
		t.Skip("gp is not installed")
	}
	groups := map[string][]*algorithm.Matrix{}
	for i, polynomial := range strings.Split(strings.TrimSpace(string(printed)), "\n") {
		groups[polynomial] = append(groups[polynomial], graphs[i])
	}
	delete(groups, "0")
	return groups
}

func TestCompareCountsCospectralGraphs(t *testing.T) {
	n, want := 7, map[string]int{"Q": 30}
	if testkit.Effort() >= 10 {
		n, want = 8, map[string]int{"Q": 786, "Q(sqrt2)": 821, "Q(sqrt5)": 794}
	}
	groups := cospectralGraphs(t, n)
	for name, count := range want {
		withMate := map[*algorithm.Matrix]bool{}
		for _, group := range groups {
			for i, x := range group {
				for _, y := range group[:i] {
					if verdict(t, x, y, mustField(t, name)) == "yes" {
						withMate[x], withMate[y] = true, true
					}
				}
			}
		}
		if len(withMate) != count {
			t.Errorf("%d vertices over %s: %d graphs have a mate, want %d", n, name, len(withMate), count)
		}
	}
}
