package algorithm_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/encoding/graph6"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

var graphMatrices = []algorithm.GraphMatrix{algorithm.Adjacency, algorithm.Laplacian, algorithm.Signless, algorithm.Seidel, algorithm.Distance}

func allGraphs(t *testing.T, n int) []string {
	t.Helper()
	listed, err := exec.CommandContext(t.Context(), "nauty-geng", "-q", fmt.Sprint(n)).Output()
	if err != nil {
		t.Skip("nauty is not installed")
	}
	return strings.Fields(string(listed))
}

func plusJ(x [][]int64) [][]int64 {
	sum := graphs.Empty(len(x))
	for i, row := range x {
		for j, c := range row {
			sum[i][j] = c + 1
		}
	}
	return sum
}

// mustVerify also asks that the T of a rational mate be orthogonal, if the eigenvalues are simple.
func mustVerify(t *testing.T, x *algorithm.Matrix, o algorithm.Options, mates []algorithm.Mate) {
	t.Helper()
	mates = slices.Clone(mates)
	_, err := algorithm.Mates(t.Context(), x, algorithm.Options{PrimeBound: 1})
	for i, m := range mates {
		if m.RadicandUndecided {
			t.Errorf("%v: the field of mate %d is undecided", x, i+1)
		}
		if !isRepeated(err) && m.Radicand != nil && m.Radicand.BitLen() == 1 {
			mates[i].Q = m.T
		}
	}
	if err := o.Verify(t.Context(), x, mates); err != nil {
		t.Fatalf("%v: %v", x, err)
	}
}

// Each graph has as many mates as there are other graphs with its power sums.
func TestDSAgreesWithEnumeration(t *testing.T) {
	n := map[bool]int{false: 7, true: 8}[testkit.Effort() >= 10]
	all, random := allGraphs(t, n), testkit.Random(1)
	for _, kind := range graphMatrices {
		if kind == algorithm.Seidel { // its classes are not graphs
			continue
		}
		for _, generalized := range []bool{false, true} {
			bySpectrum, keys := map[string]int{}, map[string]string{}
			for _, code := range all {
				if x := graphs.FromGraph6(code); graphs.Convert(x, graphs.Kind(kind)) == nil {
					if keys[code] = powerSums(x); generalized {
						keys[code] += powerSums(plusJ(x))
					}
					bySpectrum[keys[code]]++
				}
			}
			withMates := 0
			for _, code := range all {
				want := bySpectrum[keys[code]] - 1
				if want < 0 || testkit.Effort() < 10 && random.IntN(60) > 15*want {
					continue
				}
				o := algorithm.Options{GraphMatrix: kind, Generalized: generalized}
				v, err := algorithm.DS(t.Context(), graph6.Graph(code), o)
				if err != nil || v.Status != algorithm.Complete || v.AssumesGRH || len(v.Graphs) != want || v.Determined() != (want == 0) {
					t.Fatalf("%s, %+v: got %+v (%v), want %d mates", code, o, v, err, want)
				}
				mustVerify(t, testkit.Must(algorithm.FromGraph(graph6.Graph(code), kind)), o, v.Mates)
				withMates += min(want, 1)
			}
			if withMates == 0 && (kind != algorithm.Distance || !generalized) {
				t.Errorf("%s, generalized %v: no graph had a mate", kind, generalized)
			}
		}
	}
}

// switched returns a graph and its Godsil–McKay switch on the first four vertices.
// Every third vertex is joined to none of them, or it would be a Seidel switching.
func switched(random *rand.Rand, n int) pairOfMates {
	x, y := testkit.Graph(random, n), graphs.Empty(n)
	for i := range n {
		joined := random.Perm(4)
		for j := range 4 {
			x[i][j] = int64(joined[j] / 2 * min(i/4, i%3, 1))
			x[j][i] = x[i][j]
		}
	}
	for i := range n {
		for j := range n {
			if y[i][j] = x[i][j]; (i < 4) != (j < 4) && max(i, j)%3 != 0 {
				y[i][j] = 1 - x[i][j]
			}
		}
	}
	return pairOfMates{x, y}
}

// The mates, their labels and their fields do not depend on the method or the workers.
func TestMethodsGiveTheSameBytes(t *testing.T) {
	random, compared := testkit.Random(2), 0
	for trial := range 60 * testkit.Effort() {
		o := algorithm.Options{AnyField: true, Entries: algorithm.EntriesGraph, GraphMatrix: graphMatrices[trial%5], Generalized: trial%2 == 0}
		rows := switched(random, 8).x
		if trial%6 >= 4 {
			o.Entries = []algorithm.Entries{algorithm.EntriesRing, algorithm.EntriesSigned, algorithm.EntriesLoops}[trial/6%3]
			rows = testkit.Symmetric(random, 5, 0, 1)
		} else if graphs.Convert(rows, graphs.Kind(o.GraphMatrix)) != nil {
			continue
		}
		x := mustMatrix(t, rows)
		want := mustMates(t, x, o)
		mustVerify(t, x, o, want.Mates)
		for _, method := range []algorithm.Method{algorithm.MethodRows, algorithm.MethodFrames} {
			o.Method, o.Workers = method, 2
			got, err := algorithm.Mates(t.Context(), x, o)
			if method == algorithm.MethodFrames && errors.Is(err, algorithm.ErrOutOfReach) {
				continue
			}
			if err != nil || got.Status != algorithm.Complete || fmt.Sprint(got.Mates) != fmt.Sprint(want.Mates) {
				t.Fatalf("%v, %+v: got %+v (%v), want %+v", x, o, got, err, want)
			}
			if method == algorithm.MethodFrames {
				compared += min(len(got.Mates), 1)
			}
		}
	}
	if compared < 5 {
		t.Errorf("the frames found mates only %d times", compared)
	}
}

func TestCrossCheckRunsASecondMethod(t *testing.T) {
	for _, c := range []struct {
		graph     graph6.Graph
		first     algorithm.Method
		unchecked bool
	}{
		{"FCQf?", algorithm.MethodAuto, false},
		{"D?{", algorithm.MethodFrames, false},
		{"C`", algorithm.MethodAuto, true}, // 2K₂ has no simple eigenvalue
	} {
		plain := testkit.Must(algorithm.DS(t.Context(), c.graph, algorithm.Options{Method: c.first}))
		plain.Unchecked = c.unchecked
		if v, err := algorithm.DS(t.Context(), c.graph, algorithm.Options{Method: c.first, CrossCheck: true}); err != nil || !reflect.DeepEqual(v.Result, plain.Result) {
			t.Errorf("%s: got %+v (%v), want %+v", c.graph, v, err, plain)
		}
	}
}

func TestTheGeneralizedSpectrumOfALargeGraphIsProved(t *testing.T) {
	pair := switched(testkit.Random(3), 40)
	for _, kind := range []algorithm.GraphMatrix{algorithm.Adjacency, algorithm.Seidel} {
		x := mustMatrix(t, pair.x)
		x = testkit.Must(algorithm.FromGraph(testkit.Must(algorithm.ToGraph(x, "")), kind))
		y := testkit.Must(algorithm.FromGraph(testkit.Must(algorithm.ToGraph(mustMatrix(t, pair.y), "")), kind))
		for _, o := range []algorithm.Options{{AnyField: true}, {Prove: true}, {Prove: true, Field: mustField(t, "Q(sqrt2)")}} {
			o.Generalized, o.Entries, o.GraphMatrix = true, algorithm.EntriesGraph, kind
			result := mustMates(t, x, o)
			if result.Status != algorithm.Complete || result.AssumesGRH || result.Conjugators != nil || !hasMate(t, result, y, nil) {
				t.Errorf("%+v: got %+v", o, result)
			}
			if err := o.Verify(t.Context(), x, result.Mates); err != nil {
				t.Errorf("%+v: %v", o, err)
			}
		}
	}
}

// The primes of gcd(det W, Δ) give all that the primes of Δ do, over any field.
func TestThePrimesOfTheWalksSuffice(t *testing.T) {
	random, withMates := testkit.Random(4), 0
	for trial := range 90 * testkit.Effort() {
		o := algorithm.Options{Prove: true, Generalized: true, Field: mustField(t, []string{"Q", "Q", "Q(sqrt5)"}[trial%3])}
		x := mustMatrix(t, testkit.Symmetric(random, 4+trial%2, -2, 2))
		want, err := algorithm.Mates(t.Context(), x, o)
		if isRepeated(err) {
			continue
		}
		o.NoCount = true
		if got := mustMates(t, x, o); err != nil || want.Conjugators == nil || fmt.Sprint(got.Mates) != fmt.Sprint(want.Mates) {
			t.Fatalf("%v: got %+v, want %+v (%v)", x, got, want, err)
		}
		withMates += min(len(want.Mates), 1)
	}
	if withMates < 3 {
		t.Errorf("only %d matrices had mates", withMates)
	}
}

func TestAGraphOutOfReachGetsWhatIsProved(t *testing.T) {
	pair := switched(testkit.Random(5), 40)
	x := mustMatrix(t, pair.x)
	o := algorithm.Options{AnyField: true, Entries: algorithm.EntriesGraph}
	result, err := algorithm.Mates(t.Context(), x, o)
	if !errors.Is(err, algorithm.ErrOutOfReach) || result.Status != algorithm.Stopped || !hasMate(t, result, mustMatrix(t, pair.y), nil) {
		t.Fatalf("got %+v and %v", result, err)
	}
	if p := result.Proved; p == nil || p.OverField != algorithm.Bounded || p.PrimeBound != 10000 || p.GeneralizedMates == nil || *p.GeneralizedMates != 1 {
		t.Errorf("got %+v", p)
	}
	mustVerify(t, x, o, result.Mates)
}

// The first row of a distance matrix has too many choices to count, so its estimate is tiny.
func TestATypicalMatrixIsOutOfReachThoughItsEstimateIsCutOff(t *testing.T) {
	g := testkit.Must(algorithm.ToGraph(mustMatrix(t, testkit.Graph(testkit.Random(6), 30)), ""))
	if v, err := algorithm.DS(t.Context(), g, algorithm.Options{GraphMatrix: algorithm.Distance}); !errors.Is(err, algorithm.ErrOutOfReach) || v.Determined() {
		t.Errorf("got %+v and %v", v, err)
	}
}

func TestAHugeClassificationIsGivenUp(t *testing.T) {
	if testkit.Effort() < 10 {
		t.Skip("its estimates take seconds")
	}
	cube := graphs.Empty(1 << 7)
	for i := range cube {
		for bit := range 7 {
			cube[i][i^1<<bit] = 1
		}
	}
	if _, err := algorithm.Mates(t.Context(), mustMatrix(t, cube), algorithm.Options{AnyField: true, Entries: algorithm.EntriesGraph}); !errors.Is(err, algorithm.ErrOutOfReach) {
		t.Errorf("got %v", err)
	}
}

// Three graphs have this spectrum. It has ±√5 eight times each, and the
// minors of their eigenspaces hold high powers of 2.
func TestTheMatesOfTheWellsGraphGetTheirFields(t *testing.T) {
	wells := graph6.Graph("_?{?G`?G?Fo?@CG@AOC@???|@??I?__KA?OCO_O???FcCC?@GOGO@G_CO?gCAC?G????{OOOO?OOOOOGGGGG")
	v := testkit.Must(algorithm.DS(t.Context(), wells, algorithm.Options{}))
	if mustVerify(t, testkit.Must(algorithm.FromGraph(wells, "")), algorithm.Options{}, v.Mates); len(v.Mates) != 2 {
		t.Errorf("got %+v", v.Result)
	}
}

// Paths are determined by their spectrum, which is simple.
func TestALongPathIsNotRefused(t *testing.T) {
	path := graphs.Empty(60)
	for i := 1; i < len(path); i++ {
		path[i][i-1], path[i-1][i] = 1, 1
	}
	if r := mustMates(t, mustMatrix(t, path), algorithm.Options{AnyField: true, Entries: algorithm.EntriesGraph}); r.Status != algorithm.Complete || r.AssumesGRH || len(r.Mates) > 0 {
		t.Errorf("got %+v", r)
	}
}

func TestASearchStoppedAmongItsFieldsKeepsItsMates(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	v, err := algorithm.DS(ctx, graph6.Graph("D?{"), algorithm.Options{Progress: func(stage string, _, _ int64) {
		if strings.HasPrefix(stage, "fields") {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || v.Status != algorithm.Stopped || v.Determined() || len(v.Graphs) != 1 {
		t.Fatalf("got %+v and %v", v, err)
	}
	if m := v.Mates[0]; m.RadicandUndecided != (m.Radicand.Sign() == 0) || !m.RadicandUndecided && m.Radicand.Int64() != 2 {
		t.Errorf("got %+v", m)
	}
}

func TestAMatrixOutsideTheClassIsSaidToBe(t *testing.T) {
	for matrix, want := range map[string]bool{"3, 1; 1, -3": true, "1, -1; -1, 0": false} {
		for _, anyField := range []bool{false, true} {
			if got := mustMates(t, matrixFrom(t, matrix), algorithm.Options{AnyField: anyField, Entries: algorithm.EntriesSigned}); got.OutsideClass != want {
				t.Errorf("%s: got %+v", matrix, got)
			}
		}
	}
}

func TestHugeDiagonalsDoNotStopTheRows(t *testing.T) {
	const c = "100000000000000000000000"
	for matrix, want := range map[string]int{
		c + ", 0; 0, " + c: 0,
		// The eigenvalue c + 2 lies on a coordinate, or on the sum of two.
		c + "+2, 0, 0; 0, " + c + ", 0; 0, 0, " + c: 1,
	} {
		x, o := matrixFrom(t, matrix), algorithm.Options{AnyField: true, Method: algorithm.MethodRows}
		result := mustMates(t, x, o)
		if mustVerify(t, x, o, result.Mates); result.Status != algorithm.Complete || len(result.Mates) != want {
			t.Errorf("%s: got %+v", matrix, result)
		}
	}
}

func TestToGraphRefusesOtherMatrices(t *testing.T) {
	for matrix, kind := range map[string]algorithm.GraphMatrix{
		"0, 2; 2, 0": algorithm.Adjacency, "0, 1; 0, 0": algorithm.Adjacency, "0, 1/2; 1/2, 0": algorithm.Adjacency,
		"0, -1; -1, 0": algorithm.Laplacian, "0, 0; 0, 0": algorithm.Distance,
	} {
		if g, err := algorithm.ToGraph(matrixFrom(t, matrix), kind); !errors.As(err, new(*algorithm.MatrixError)) {
			t.Errorf("%s: got %v (%v)", matrix, g, err)
		}
	}
}
