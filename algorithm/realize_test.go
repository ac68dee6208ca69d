package algorithm_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/topo"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

func ExampleRealize() {
	ctx := context.Background()
	spectrum, err := algorithm.ParseSpectrum(ctx, "2 0^3 -2", algorithm.Adjacency, 0)
	if err != nil {
		panic(err)
	}
	found, err := algorithm.Realize(ctx, spectrum, algorithm.RealizeOptions{})
	if err != nil {
		panic(err)
	}
	for _, g := range found.Graphs() {
		fmt.Println(g.Nodes().Len(), "vertices, components:", len(topo.ConnectedComponents(g)))
	}
	// Unordered output:
	// 5 vertices, components: 1
	// 5 vertices, components: 2
}

func spectrumOf(t *testing.T, text string, kind algorithm.GraphMatrix) *algorithm.Spectrum {
	return testkit.Must(algorithm.ParseSpectrum(t.Context(), text, kind, 0))
}

// The counts are Shrikhande's, Chang's, Hoffman's, and those of van Dam and Haemers.
func TestPublishedClassifications(t *testing.T) {
	for _, c := range []struct {
		spectrum string
		kind     algorithm.GraphMatrix
		graphs   int
	}{
		{"srg(16,6,2,2)", algorithm.Adjacency, 2},
		{"srg(16,6,2,2)", algorithm.Laplacian, 2},
		{"srg(16,6,2,2)", algorithm.Seidel, 1},
		{"srg(28,12,6,4)", algorithm.Adjacency, 4},
		{"4 2^4 0^6 -2^4 -4", algorithm.Adjacency, 2},
		{"4 1^2 0", algorithm.Signless, 2},
		{"srg(21,10,4,5)", algorithm.Adjacency, 0},
		{"srg(28,9,0,4)", algorithm.Adjacency, 0},
	} {
		s := spectrumOf(t, c.spectrum, c.kind)
		r := testkit.Must(algorithm.Realize(t.Context(), s, algorithm.RealizeOptions{Workers: 2}))
		if r.Status != algorithm.Complete || len(r.Graph6) != c.graphs || (r.Reason != "") != (c.graphs == 0) {
			t.Errorf("%s, %s: got %+v, want %d graphs", c.spectrum, c.kind, r, c.graphs)
		}
		for _, g := range r.Graphs() {
			own := testkit.Must(algorithm.SpectrumOf(t.Context(), testkit.Must(algorithm.FromGraph(g, c.kind)), c.kind))
			if own.String() != s.String() {
				t.Errorf("%s, %s: a graph has the spectrum %v", c.spectrum, c.kind, own)
			}
		}
	}
}

func TestMergingShards(t *testing.T) {
	s := spectrumOf(t, "srg(16,6,2,2)", "")
	part := func(s *algorithm.Spectrum, index, count int) *algorithm.Realization {
		return testkit.Must(algorithm.Realize(t.Context(), s, algorithm.RealizeOptions{Shard: algorithm.Shard{Index: index, Count: count}}))
	}
	merge := func(parts ...*algorithm.Realization) (*algorithm.Realization, error) {
		return algorithm.MergeRealizations(t.Context(), s, parts)
	}
	a, b, c := part(s, 0, 3), part(s, 1, 3), part(s, 2, 3)
	if got := testkit.Must(merge(c, a, b, a)); got.Status != algorithm.Complete || !slices.Equal(got.Graph6, part(s, 0, 0).Graph6) {
		t.Errorf("got %+v", got)
	}
	stopped, renumbered, forged := *b, *b, *b
	stopped.Status, renumbered.Numbering, forged.Graph6 = algorithm.Stopped, "another", []string{"O" + strings.Repeat("?", 20)}
	for _, parts := range [][]*algorithm.Realization{{a, c}, {a, &stopped, c}} {
		if got := testkit.Must(merge(parts...)); got.Status != algorithm.Stopped || !slices.Equal(got.Unfinished, []algorithm.Shard{b.Shard}) {
			t.Errorf("without shard 1: got %+v", got)
		}
	}
	if got := testkit.Must(merge()); got.Status != algorithm.Stopped {
		t.Errorf("with no part: got %+v", got)
	}
	for want, stranger := range map[string]*algorithm.Realization{
		"3 shards and another 2":         part(s, 1, 2),
		"another spectrum":               part(spectrumOf(t, "0", ""), 1, 3),
		"laplacian matrix":               part(spectrumOf(t, "srg(16,6,2,2)", algorithm.Laplacian), 1, 3),
		"different ways":                 &renumbered,
		"not a graph with this spectrum": &forged,
	} {
		if _, err := merge(a, stranger, c); !errors.As(err, new(*algorithm.OptionError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("merging: got %v, want %q", err, want)
		}
		if stranger == &renumbered {
			stranger.Status = algorithm.Stopped // a finished shard is not searched again
		}
		if _, err := algorithm.Realize(t.Context(), s, algorithm.RealizeOptions{Shard: b.Shard, Resume: stranger}); !errors.As(err, new(*algorithm.OptionError)) {
			t.Errorf("resuming: got %v, want %q", err, want)
		}
		renumbered.Status = algorithm.Complete
	}
}

func TestRealizeRefusesBadOptions(t *testing.T) {
	for _, o := range []algorithm.RealizeOptions{
		{Shard: algorithm.Shard{Index: 2, Count: 2}}, {Shard: algorithm.Shard{Index: -1, Count: 2}}, {MaxMemory: -1}, {Arithmetic: "other"},
	} {
		if _, err := algorithm.Realize(t.Context(), spectrumOf(t, "0", ""), o); !errors.As(err, new(*algorithm.OptionError)) {
			t.Errorf("%+v: got %v", o, err)
		}
	}
}
