package algorithm_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/mat"

	"github.com/cospec/cospec/algorithm"
)

func ExampleMates() {
	x, _ := algorithm.NewMatrix([][]int64{
		{57, 21, 80, 57, 19},
		{21, 56, 14, 5, 78},
		{80, 14, 82, 71, 43},
		{57, 5, 71, 17, 46},
		{19, 78, 43, 46, 14},
	})
	result, err := algorithm.Mates(context.Background(), x, algorithm.Options{Prove: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status)
	for _, mate := range result.Mates {
		fmt.Println("level", mate.Level, "block size", mate.BlockSize)
	}
	// Output:
	// complete
	// level 31 block size 5
}

func ExampleDS() {
	star := simple.NewUndirectedGraph()
	for leaf := range 4 {
		star.SetEdge(simple.Edge{F: simple.Node(4), T: simple.Node(leaf)})
	}
	verdict, err := algorithm.DS(context.Background(), star, algorithm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.Status, verdict.Determined())
	for i, g := range verdict.Graphs {
		fmt.Println(g.Edges().Len(), "edges,", len(topo.ConnectedComponents(g)), "components, radicand", verdict.Mates[i].Radicand)
	}
	// Output:
	// complete false
	// 4 edges, 2 components, radicand 2
}

func ExampleDS_generalized() {
	verdict, err := algorithm.DS(context.Background(), graph6.Graph("D?{"), algorithm.Options{Generalized: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.Determined())
	// Output: true
}

func ExampleRepeatedEigenvalueError() {
	triangle, _ := algorithm.FromGraph(graph6.Graph("Bw"), algorithm.Adjacency)
	_, err := algorithm.Mates(context.Background(), triangle, algorithm.Options{})
	if repeated, ok := errors.AsType[*algorithm.RepeatedEigenvalueError](err); ok {
		fmt.Println(repeated.Factor)
	}
	// Output: x + 1
}

func ExampleCertify() {
	x, _ := algorithm.NewMatrix([][]int64{{0, 1}, {1, 1}})
	certificate, err := algorithm.Certify(context.Background(), x, algorithm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(certificate.Discriminant, certificate.NoMates)
	// Output: -5 true
}

func ExampleCompare() {
	ctx := context.Background()
	x, _ := algorithm.NewMatrix([][]int64{{1, 0}, {0, -1}})
	y, _ := algorithm.NewMatrix([][]int64{{0, 1}, {1, 0}})
	for _, name := range []string{"Q", "Q(sqrt2)"} {
		field, err := algorithm.ParseField(ctx, name, 0)
		if err != nil {
			log.Fatal(err)
		}
		c, err := algorithm.Compare(ctx, x, y, field)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(field.Name(), *c.OverField)
	}
	// Output:
	// Q false
	// Q(√2) true
}

func ExampleVerify() {
	x, _ := algorithm.NewMatrix([][]int64{{1, 0}, {0, -1}})
	y, _ := algorithm.NewMatrix([][]int64{{0, 1}, {1, 0}})
	t, _ := algorithm.NewMatrix([][]int64{{1, 1}, {1, -1}})
	fmt.Println(algorithm.Verify(x, nil, []algorithm.Mate{{Y: y, T: t}}))
	fmt.Println(algorithm.Verify(x, nil, []algorithm.Mate{{Y: y, Q: t}}))
	// Output:
	// <nil>
	// mate 1: its Q is not orthogonal: QᵀQ differs from the identity at entry (1, 1)
}

func ExampleParseField() {
	field, err := algorithm.ParseField(context.Background(), "Q(sqrt2,sqrt3)", 0)
	if err != nil {
		log.Fatal(err)
	}
	x, _ := algorithm.ParseNumber("1/2*a^2 - 2")
	fmt.Println(field.Polynomial())
	fmt.Println(field.Format(x))
	// Output:
	// a^4 - 10*a^2 + 1
	// (1 + 2√6)/2
}

func ExampleNewField() {
	field, err := algorithm.NewField(context.Background(), big.NewRat(-1, 1), big.NewRat(-1, 1), big.NewRat(1, 1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(field.Name())
	// Output: Q(a), a^2 - a - 1 = 0
}

func ExampleFromGraph() {
	fmt.Println(algorithm.FromGraph(graph6.Graph("Bg"), algorithm.Laplacian))
	// Output: [[1, -1, 0], [-1, 2, -1], [0, -1, 1]] <nil>
}

func ExampleFromDense() {
	fmt.Println(algorithm.FromDense(mat.NewSymDense(2, []float64{0, 1, 1, 2})))
	// Output: [[0, 1], [1, 2]] <nil>
}
