package algorithm

import (
	"context"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
)

// Verdict is the answer of DS.
type Verdict struct {
	*Result
	// Graphs holds the graph of each of Result.Mates, on the vertices 0, 1, ….
	Graphs []*simple.UndirectedGraph
}

// Determined reports whether the graph is proved to be determined by its spectrum.
func (v *Verdict) Determined() bool { return v.Status == Complete && len(v.Mates) == 0 }

// DS finds every other graph with the spectrum of g, up to isomorphism, and for Seidel
// matrices up to switching. It is Mates on the matrix o.GraphMatrix of g, with AnyField
// and EntriesGraph, and has the errors of that and of FromGraph.
func DS(ctx context.Context, g graph.Undirected, o Options) (*Verdict, error) {
	x, err := FromGraph(g, o.GraphMatrix)
	if err != nil {
		return nil, err
	}
	o.AnyField, o.Entries = true, EntriesGraph
	result, stop := Mates(ctx, x, o)
	if result == nil {
		return nil, stop
	}
	v := &Verdict{Result: result, Graphs: make([]*simple.UndirectedGraph, len(result.Mates))}
	for i, mate := range result.Mates {
		if v.Graphs[i], err = ToGraph(mate.Y, o.GraphMatrix); err != nil {
			return nil, err
		}
	}
	return v, stop
}
