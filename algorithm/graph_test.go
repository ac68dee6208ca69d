package algorithm_test

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/cospec/cospec/algorithm"
)

func TestFromGraph(t *testing.T) {
	path := simple.NewUndirectedGraph()
	path.SetEdge(simple.Edge{F: simple.Node(30), T: simple.Node(7)})
	path.SetEdge(simple.Edge{F: simple.Node(-1), T: simple.Node(7)})
	for kind, want := range map[algorithm.GraphMatrix]string{
		"":                  "[[0, 1, 0], [1, 0, 1], [0, 1, 0]]",
		algorithm.Laplacian: "[[1, -1, 0], [-1, 2, -1], [0, -1, 1]]",
		algorithm.Signless:  "[[1, 1, 0], [1, 2, 1], [0, 1, 1]]",
		algorithm.Seidel:    "[[0, -1, 1], [-1, 0, -1], [1, -1, 0]]",
		algorithm.Distance:  "[[0, 1, 2], [1, 0, 1], [2, 1, 0]]",
	} {
		if m, err := algorithm.FromGraph(path, kind); err != nil || m.String() != want {
			t.Errorf("%s: got %v, %v", kind, m, err)
		}
	}
	path.AddNode(simple.Node(8))
	var badMatrix *algorithm.MatrixError
	var badOption *algorithm.OptionError
	if _, err := algorithm.FromGraph(path, algorithm.Distance); !errors.As(err, &badMatrix) {
		t.Errorf("a disconnected graph gave %v", err)
	}
	if _, err := algorithm.FromGraph(simple.NewUndirectedGraph(), ""); !errors.As(err, &badMatrix) {
		t.Errorf("no vertices gave %v", err)
	}
	if _, err := algorithm.FromGraph(path, "normalized"); !errors.As(err, &badOption) {
		t.Errorf("an unknown matrix gave %v", err)
	}
}

func TestFromDenseRefusesWhatIsNotAnExactInteger(t *testing.T) {
	for _, v := range []float64{0.5, math.NaN(), math.Inf(-1), 1 << 53} {
		_, err := algorithm.FromDense(mat.NewDense(2, 2, []float64{0, 1, v, 0}))
		if bad, ok := errors.AsType[*algorithm.MatrixError](err); !ok || bad.Row != 2 || bad.Column != 1 {
			t.Errorf("%v gave %v", v, err)
		}
	}
}
