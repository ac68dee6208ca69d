package frames

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/methods/rows"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

var (
	kinds       = []graphs.Kind{graphs.Adjacency, graphs.Laplacian, graphs.Signless, graphs.Seidel, graphs.Distance}
	rowsEntries = map[classes.Entries]rows.Entries{classes.Graph: rows.Graph, classes.Loops: rows.Loops, classes.Signed: rows.Signed, classes.Integer: rows.Integer}
)

func overQ(x [][]int64) *field.Matrix { return fixture.Matrix(field.Rationals(), x) }

func charpoly(tb testing.TB, x *field.Matrix) []exact.Int {
	return testkit.Must(spectrum.IntegerCharpoly(tb.Context(), x.Num, x.N))
}

func problemOf(tb testing.TB, x [][]int64, filter classes.Filter) *Problem {
	return &Problem{X: overQ(x), Phi: charpoly(tb, overQ(x)), Filter: filter}
}

// graphProblem returns nil for the distances of a graph that is not connected.
func graphProblem(tb testing.TB, adjacency [][]int64, kind graphs.Kind) *Problem {
	if graphs.Convert(adjacency, kind) != nil {
		return nil
	}
	return problemOf(tb, adjacency, classes.Filter{Entries: classes.Graph, GraphMatrix: kind})
}

// classesOf names the classes that the filter keeps. X's is among them if it was found.
func classesOf(tb testing.TB, p *Problem, ys []*field.Matrix) (names []string) {
	tb.Helper()
	other := overQ(graphs.Empty(p.X.N))
	other.Num[0] = exact.New(1 << 40)
	for _, mate := range testkit.Must(classes.SortMatrices(tb.Context(), other, ys, p.Filter)) {
		names = append(names, fmt.Sprint(mate.Y.Num))
	}
	return names
}

func byRows(tb testing.TB, p *Problem) (ys []*field.Matrix) {
	tb.Helper()
	question := &rows.Problem{Phi: p.Phi, Entries: rowsEntries[p.Filter.Entries], Matrix: p.Filter.GraphMatrix}
	if p.Filter.Generalized {
		plusJ := *p.X
		plusJ.Num = slices.Clone(p.X.Num)
		exact.AddMul(plusJ.Num, exact.One, onesVector(len(plusJ.Num)))
		question.PhiPlusJ = charpoly(tb, &plusJ)
	}
	for _, y := range testkit.Must(rows.Search(tb.Context(), question)).Matrices {
		ys = append(ys, overQ(y))
	}
	return ys
}

// agreesWithRows returns the number of classes, or 0 if φ has no simple root.
func agreesWithRows(tb testing.TB, how tuning, p *Problem) int {
	tb.Helper()
	outcome, err := how.search(tb.Context(), p)
	if errors.Is(err, ErrOutOfReach) && testkit.Must(spectrum.SquareFree(tb.Context(), p.Phi))[0].Multiplicity > 1 {
		return 0
	} else if err != nil {
		tb.Fatalf("%v under %+v: %v", p.X.Num, p.Filter, err)
	}
	got, want := classesOf(tb, p, outcome.Matrices), classesOf(tb, p, byRows(tb, p))
	if !slices.Equal(got, want) {
		tb.Errorf("%v under %+v: %d classes, and %d by rows", p.X.Num, p.Filter, len(got), len(want))
	}
	return len(want)
}
