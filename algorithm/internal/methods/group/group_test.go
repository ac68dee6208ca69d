package group

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

func graph6Of(a [][]int64) string {
	return string(graphs.AppendGraph6(nil, len(a), func(i, j int) bool { return a[i][j] == 1 }))
}

// mixedGraphs has many cospectral graphs of a few small orders, and relabelled pairs
// that are too large to be compared in words.
func mixedGraphs(count int) (all []string) {
	random := testkit.Random(1)
	for i := range count {
		all = append(all, graph6Of(testkit.Graph(random, 1+i%6)))
	}
	for range 2 {
		a := testkit.Graph(random, 30)
		order := random.Perm(len(a))
		all = append(all, graph6Of(a), string(graphs.AppendGraph6(nil, len(a), func(i, j int) bool { return a[order[i]][order[j]] == 1 })))
	}
	return all
}

// classesByPARI passes over the graphs that have no such matrix.
func classesByPARI(ctx context.Context, all []string, o Options) (classes [][]Member) {
	charpoly := func(m [][]int64, plus int64) string {
		entries := slices.Concat(m...)
		for i := range entries {
			entries[i] += plus
		}
		return fmt.Sprint(testkit.Must(pari.Charpoly(ctx, slices.Collect(slices.Chunk(exact.Bigs(exact.Ints(entries...)), len(m))))))
	}
	known := map[string]int{}
	for index, graph6 := range all {
		m := graphs.FromGraph6(graph6)
		if graphs.Convert(m, o.Kind) != nil {
			continue
		}
		key := charpoly(m, 0)
		if o.Generalized {
			key += charpoly(m, 1)
		}
		if _, ok := known[key]; !ok {
			known[key], classes = len(classes), append(classes, nil)
		}
		classes[known[key]] = append(classes[known[key]], Member{int64(index), graph6})
	}
	return slices.DeleteFunc(classes, func(class []Member) bool { return len(class) < 2 })
}

func sorted(ctx context.Context, s *Sorter, all []string) (classes [][]Member, err error) {
	for _, graph6 := range all {
		if err := s.Add(ctx, graph6); err != nil && !errors.As(err, new(*BadGraphError)) {
			return nil, err
		}
	}
	err = s.Classes(ctx, func(class []Member) bool {
		classes = append(classes, class)
		return true
	})
	return classes, err
}

func TestEveryPathGivesTheClassesOfPARI(t *testing.T) {
	all := mixedGraphs(150 * testkit.Effort())
	paths := map[string]thresholds{
		"usual":                    usual,
		"all fingerprints collide": {mask: 0, wordBits: usual.wordBits, batchCost: 1},
		"never in words":           {mask: 3, wordBits: 0, batchCost: usual.batchCost},
	}
	for _, kind := range []graphs.Kind{graphs.Adjacency, graphs.Laplacian, graphs.Signless, graphs.Seidel, graphs.Distance} {
		for _, generalized := range []bool{false, true} {
			o := Options{Kind: kind, Generalized: generalized, Workers: 3}
			want := classesByPARI(t.Context(), all, o)
			for name, path := range paths {
				s := New(o)
				s.thresholds = path
				if got, err := sorted(t.Context(), s, all); err != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("%s, generalized %v, %s: got %v, %v, want %v", kind, generalized, name, got, err, want)
				}
			}
		}
	}
}

func TestGraphsBeyondTheMemoryAreSpilt(t *testing.T) {
	random := testkit.Random(2)
	all := make([]string, 20000)
	for i := range all {
		all[i] = graph6Of(testkit.Graph(random, 8))
	}
	want := testkit.Must(sorted(t.Context(), New(Options{}), all))
	o := Options{Workers: 2, MaxMemory: 256 << 10}
	if _, err := sorted(t.Context(), New(o), all); !errors.Is(err, search.ErrMemory) {
		t.Errorf("without a spill: got %v", err)
	}
	file := testkit.Must(os.Create(filepath.Join(t.TempDir(), "spill")))
	o.Spill = file
	if got, err := sorted(t.Context(), New(o), all); err != nil || len(want) == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %d classes and %v, want the %d classes found in memory", len(got), err, len(want))
	}
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := sorted(t.Context(), New(o), all); !errors.Is(err, os.ErrClosed) {
		t.Errorf("with a broken spill: got %v", err)
	}
}

func TestDistinctKeepsTheFirstOfIsomorphicGraphs(t *testing.T) {
	// The star K₁,₄ twice, C₄ + K₁, and the path on three vertices twice.
	all := []string{"Ds_", "D?{", "Bg", "Dl?", "BW"}
	got := testkit.Must(sorted(t.Context(), New(Options{Distinct: true}), all))
	if want := [][]Member{{{0, "Ds_"}, {3, "Dl?"}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
	// Switching at its centre makes the star empty.
	if got := testkit.Must(sorted(t.Context(), New(Options{Kind: graphs.Seidel, Distinct: true}), []string{"Ds_", "D??"})); got != nil {
		t.Errorf("got %v", got)
	}
}

func TestBadGraphsKeepTheirIndices(t *testing.T) {
	s := New(Options{Kind: graphs.Distance})
	for _, bad := range []string{"", "?", "Ds", "Ds_\n", "A?"} {
		if err := s.Add(t.Context(), bad); !errors.As(err, new(*BadGraphError)) {
			t.Errorf("%q: got %v", bad, err)
		}
	}
	s.Skip()
	if got, want := testkit.Must(sorted(t.Context(), s, []string{"Bg", "BW"})), [][]Member{{{6, "Bg"}, {7, "BW"}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
	if _, err := sorted(t.Context(), s, nil); !errors.Is(err, errSpent) {
		t.Errorf("taking the classes again: got %v", err)
	}
}

func TestAnEndedContextStopsTheSorting(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := sorted(ctx, New(Options{}), mixedGraphs(10)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
