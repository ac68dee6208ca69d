package algorithm_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/cospec/cospec/algorithm"
)

// onFiveVertices takes the ends of each edge in turn.
func onFiveVertices(ends ...simple.Node) graph.Undirected {
	g := simple.NewUndirectedGraph()
	for v := range simple.Node(5) {
		g.AddNode(v)
	}
	for i := 0; i < len(ends); i += 2 {
		g.SetEdge(simple.Edge{F: ends[i], T: ends[i+1]})
	}
	return g
}

func ExampleGroup() {
	star, path, square := onFiveVertices(0, 1, 0, 2, 0, 3, 0, 4), onFiveVertices(0, 1, 1, 2, 2, 3, 3, 4), onFiveVertices(0, 1, 1, 2, 2, 3, 3, 0)
	classes, err := algorithm.Group(context.Background(), []graph.Undirected{star, path, square}, algorithm.GroupOptions{})
	if err != nil {
		panic(err)
	}
	fmt.Println(len(classes), classes[0][0] == star, classes[0][1] == square)
	// Output: 1 true true
}

func TestGroupRefusesWhatHasNoMatrix(t *testing.T) {
	for kind, g := range map[algorithm.GraphMatrix]graph.Undirected{algorithm.Distance: onFiveVertices(0, 1), algorithm.Adjacency: simple.NewUndirectedGraph()} {
		if _, err := algorithm.Group(t.Context(), []graph.Undirected{g}, algorithm.GroupOptions{GraphMatrix: kind}); !errors.As(err, new(*algorithm.MatrixError)) {
			t.Errorf("%s: got %v", kind, err)
		}
	}
	if _, err := algorithm.Group(t.Context(), nil, algorithm.GroupOptions{GraphMatrix: "other"}); !errors.As(err, new(*algorithm.OptionError)) {
		t.Errorf("an unknown matrix: got %v", err)
	}
}
