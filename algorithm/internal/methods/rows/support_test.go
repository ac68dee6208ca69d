package rows

import (
	"bytes"
	"os/exec"
	"slices"
	"strconv"
	"testing"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

var allKinds = []graphs.Kind{graphs.Adjacency, graphs.Laplacian, graphs.Signless, graphs.Seidel, graphs.Distance}

// fromGraph6 takes up to 62 vertices.
func fromGraph6(code string) [][]int64 {
	a := graphs.Empty(int(code[0] - 63))
	for j := range a {
		for i := range j {
			bit := j*(j-1)/2 + i
			a[i][j] = int64(code[1+bit/6]-63) >> (5 - bit%6) & 1
			a[j][i] = a[i][j]
		}
	}
	return a
}

// allGraphs asks nauty for one graph of each class.
func allGraphs(tb testing.TB, n int, flags ...string) (all [][][]int64) {
	out, err := exec.CommandContext(tb.Context(), "nauty-geng", append(flags, "-q", strconv.Itoa(n))...).Output()
	if err != nil {
		tb.Fatal(err)
	}
	for code := range bytes.FieldsSeq(out) {
		all = append(all, fromGraph6(string(code)))
	}
	return all
}

func graphOf(n int, joined func(i, j int) bool) [][]int64 {
	a := graphs.Empty(n)
	for j := range a {
		for i := range j {
			if joined(i, j) {
				a[i][j], a[j][i] = 1, 1
			}
		}
	}
	return a
}

// matrixOf returns nil if the graph has no matrix of that kind.
func matrixOf(a [][]int64, kind graphs.Kind) [][]int64 {
	y := graphs.Empty(len(a))
	for i := range a {
		copy(y[i], a[i])
	}
	if graphs.Convert(y, kind) != nil {
		return nil
	}
	return y
}

// class is a kind of question.
type class struct {
	entries     Entries
	kind        graphs.Kind
	generalized bool
}

func (c class) problem(tb testing.TB, y [][]int64) *Problem {
	p := &Problem{Phi: testkit.Must(charpoly(tb.Context(), y, 0)), Entries: c.entries, Matrix: c.kind}
	if c.generalized {
		p.PhiPlusJ = testkit.Must(charpoly(tb.Context(), y, 1))
	}
	return p
}

// solve leaves the catalogue out.
func solve(tb testing.TB, p *Problem) [][][]int64 {
	tb.Helper()
	outcome, err := searchTree(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return outcome.Matrices
}

func sameMatrices(a, b [][][]int64) bool {
	return slices.EqualFunc(a, b, func(x, y [][]int64) bool { return slices.EqualFunc(x, y, slices.Equal) })
}

// stronglyRegular returns the problem for one with integer eigenvalues, or a conference graph.
func stronglyRegular(n, k, lambda, mu int64) *Problem {
	phi := exact.Ints(-k, 1)
	multiply := func(times int64, factor ...int64) {
		for range times {
			product := make([]exact.Int, len(phi)+len(factor)-1)
			for i, c := range factor {
				exact.AddMul(product[i:i+len(phi)], exact.New(c), phi)
			}
			phi = product
		}
	}
	for r := range k {
		if s := lambda - mu - r; r*s == mu-k {
			f := (-k - (n-1)*s) / (r - s)
			multiply(f, -r, 1)
			multiply(n-1-f, -s, 1)
			return &Problem{Phi: phi}
		}
	}
	multiply((n-1)/2, mu-k, mu-lambda, 1)
	return &Problem{Phi: phi}
}
