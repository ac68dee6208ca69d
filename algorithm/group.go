package algorithm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"gonum.org/v1/gonum/graph"

	"github.com/cospec/cospec/algorithm/internal/methods/group"
	"github.com/cospec/cospec/internal/graphs"
)

// GroupOptions choose the spectrum that graphs are sorted by. The zero value takes
// that of the adjacency matrix, on one core and with no limit on memory.
type GroupOptions struct {
	GraphMatrix GraphMatrix
	// Generalized also compares the spectra of M + J, where J is all ones.
	Generalized bool
	// Distinct keeps only the first of the graphs in a class that are isomorphic; under
	// Seidel, isomorphic up to switching. Without it, copies of a graph form a class.
	Distinct bool

	// Workers is the number of cores to use; 0 is 1. The classes do not depend on it.
	Workers int
	// MaxMemory, if not 0, bounds the bytes that are kept. Graphs beyond it go to
	// Spill, a scratch file, or else are ErrMemory.
	MaxMemory int64
	Spill     interface {
		io.ReaderAt
		io.WriterAt
	}
	// Progress is as in Options.
	Progress func(stage string, done, total int64)
}

// Group sorts simple graphs by exact spectrum, and returns the classes of two or more.
// Members are in the given order, and classes in that of their first members. A graph
// that FromGraph refuses is a *MatrixError.
func Group(ctx context.Context, all []graph.Undirected, o GroupOptions) ([][]graph.Undirected, error) {
	grouper, err := NewGrouper(o)
	if err != nil {
		return nil, err
	}
	for i, g := range all {
		if err := grouper.Add(ctx, g); err != nil {
			return nil, fmt.Errorf("graph %d: %w", i, err)
		}
	}
	var classes [][]graph.Undirected
	for members, err := range grouper.Classes(ctx) {
		if err != nil {
			return nil, err
		}
		class := make([]graph.Undirected, len(members))
		for i, m := range members {
			class[i] = all[m.Index]
		}
		classes = append(classes, class)
	}
	return classes, nil
}

// Grouper is Group for a stream: it keeps about 15 bytes for each graph beside its
// graph6 string. Only one goroutine may use it.
type Grouper struct{ sorter *group.Sorter }

// GroupMember is a graph of a class.
type GroupMember struct {
	// Index counts the calls of Add, AddGraph6 and Skip from 0.
	Index  int64
	Graph6 string
}

// NewGrouper returns an empty Grouper, or an *OptionError.
func NewGrouper(o GroupOptions) (*Grouper, error) {
	if err := checkGraphMatrix(o.GraphMatrix); err != nil {
		return nil, err
	}
	return &Grouper{group.New(group.Options{
		Kind: graphs.Kind(o.GraphMatrix), Generalized: o.Generalized, Distinct: o.Distinct,
		Workers: o.Workers, MaxMemory: max(o.MaxMemory, 0), Spill: o.Spill, Progress: o.Progress,
	})}, nil
}

func checkGraphMatrix(kind GraphMatrix) error {
	if err := graphs.Convert(nil, graphs.Kind(kind)); err != nil {
		return &OptionError{Reason: err.Error()}
	}
	return nil
}

// Add takes a graph. After a *MatrixError the graph is left out, and the Grouper can go on.
func (g *Grouper) Add(ctx context.Context, simple graph.Undirected) error {
	a, err := FromGraph(simple, Adjacency)
	if err != nil {
		g.Skip()
		return err
	}
	return g.AddGraph6(ctx, string(graphs.AppendGraph6(nil, a.n, func(i, j int) bool { return a.entry(i, j)[0].IsOne() })))
}

// AddGraph6 is Add for a graph in nauty's graph6, without a header or a newline.
func (g *Grouper) AddGraph6(ctx context.Context, graph6 string) error {
	err := g.sorter.Add(ctx, graph6)
	if bad, ok := errors.AsType[*group.BadGraphError](err); ok {
		return &MatrixError{Reason: bad.Reason}
	}
	return err
}

// Skip passes over an index, as for an input that could not be read.
func (g *Grouper) Skip() { g.sorter.Skip() }

// Classes ends the input, and yields the classes as Group orders them. It can be used once.
func (g *Grouper) Classes(ctx context.Context) iter.Seq2[[]GroupMember, error] {
	return func(yield func([]GroupMember, error) bool) {
		err := g.sorter.Classes(ctx, func(members []group.Member) bool {
			class := make([]GroupMember, len(members))
			for i, m := range members {
				class[i] = GroupMember(m)
			}
			return yield(class, nil)
		})
		if err != nil {
			yield(nil, err)
		}
	}
}
