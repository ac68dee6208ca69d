package algorithm

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/cospec/cospec/internal/graphs"
)

// FromGraph returns a matrix of a simple graph, with the vertices in order of
// their IDs. Weights are not read; FromDense takes a weighted matrix. An empty
// graph, a loop, and the Distance matrix of a disconnected graph are each a
// *MatrixError.
func FromGraph(g graph.Undirected, kind GraphMatrix) (*Matrix, error) {
	vertices := graph.NodesOf(g.Nodes())
	slices.SortFunc(vertices, func(u, v graph.Node) int { return cmp.Compare(u.ID(), v.ID()) })
	rows := graphs.Empty(len(vertices))
	for i, u := range vertices {
		if g.HasEdgeBetween(u.ID(), u.ID()) {
			return nil, &MatrixError{Row: i + 1, Column: i + 1, Reason: fmt.Sprintf("the graph is not simple: vertex %d has a loop", u.ID())}
		}
		for j, v := range vertices[:i] {
			if g.HasEdgeBetween(u.ID(), v.ID()) {
				rows[i][j], rows[j][i] = 1, 1
			}
		}
	}
	if err := graphs.Convert(rows, graphs.Kind(kind)); errors.Is(err, graphs.ErrDisconnected) {
		return nil, &MatrixError{Reason: err.Error()}
	} else if err != nil {
		return nil, &OptionError{Reason: err.Error()}
	}
	return NewMatrix(rows)
}

// ToGraph undoes FromGraph, and numbers the vertices from 0. If m is not that kind of
// matrix of a simple graph, the error is a *MatrixError.
func ToGraph(m *Matrix, kind GraphMatrix) (*simple.UndirectedGraph, error) {
	if m == nil {
		return nil, &MatrixError{Reason: "the matrix is empty"}
	}
	g, edge := simple.NewUndirectedGraph(), graphs.Kind(kind).Edge()
	for i := range m.n {
		g.AddNode(simple.Node(i))
		for j := range i {
			if entry, _ := m.At(i, j).Int64(); entry == edge {
				g.SetEdge(simple.Edge{F: simple.Node(j), T: simple.Node(i)})
			}
		}
	}
	again, err := FromGraph(g, kind)
	if err != nil {
		return nil, err
	}
	for at := range m.n * m.n {
		i, j := at/m.n, at%m.n
		want, _ := again.At(i, j).Int64()
		if entry, ok := m.At(i, j).Int64(); !ok || entry != want {
			return nil, &MatrixError{Row: i + 1, Column: j + 1, Reason: fmt.Sprintf(
				"entry (%d,%d) is %v, but the %s matrix of a simple graph with these edges has %d", i+1, j+1, m.At(i, j), cmp.Or(kind, Adjacency), want)}
		}
	}
	return g, nil
}

// FromDense converts a gonum matrix. Its entries must be integers of magnitude
// below 2⁵³, beyond which a float may be a rounded value; else the error is a *MatrixError.
func FromDense(m mat.Matrix) (*Matrix, error) {
	height, width := m.Dims()
	rows := make([][]int64, height)
	for i := range rows {
		rows[i] = make([]int64, width)
		for j := range width {
			x := m.At(i, j)
			if x != math.Trunc(x) || math.Abs(x) >= 1<<53 {
				return nil, &MatrixError{Row: i + 1, Column: j + 1, Reason: fmt.Sprintf(
					"entry (%d, %d) is %v, which is not an integer of magnitude below 2^53", i+1, j+1, x)}
			}
			rows[i][j] = int64(x)
		}
	}
	return NewMatrix(rows)
}
