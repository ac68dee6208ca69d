package rows

import (
	"errors"
	"reflect"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/trees"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

func treeProblem(t *testing.T, seed uint64, n int) *Problem {
	random, y := testkit.Random(seed), graphs.Empty(n)
	for i := 1; i < n; i++ {
		parent := random.IntN(i)
		y[i][parent], y[parent][i] = 1, 1
	}
	if err := graphs.Convert(y, graphs.Distance); err != nil {
		t.Fatal(err)
	}
	return &Problem{Phi: testkit.Must(charpoly(t.Context(), y, 0)), Matrix: graphs.Distance}
}

func TestListingTreesAgreesWithSearchingAllGraphs(t *testing.T) {
	for seed := range uint64(12 * testkit.Effort()) {
		p := treeProblem(t, seed, 2+int(seed%6))
		got, want := testkit.Must(searchTrees(t.Context(), p)), testkit.Must(searchTree(t.Context(), p))
		if !p.listsTrees() || len(got.Matrices) != 1 || !reflect.DeepEqual(got.Matrices, want.Matrices) {
			t.Errorf("seed %d: got %v, want %v", seed, got.Matrices, want.Matrices)
		}
	}
}

func TestListingTreesKeepsItsBudget(t *testing.T) {
	p := treeProblem(t, 1, 16)
	p.Budget = int64(testkit.Must(Estimate(t.Context(), p)).Operations) / 2
	if _, err := Search(t.Context(), p); !errors.Is(err, ErrBudget) {
		t.Errorf("got %v, want the budget's error", err)
	}
	p.Budget *= 4
	if got := testkit.Must(Search(t.Context(), p)); len(got.Matrices) != 1 {
		t.Errorf("%d trees, want 1", len(got.Matrices))
	}
}

func TestListingTreesCountsTheTreesThatItKeeps(t *testing.T) {
	p := treeProblem(t, 1, 12)
	for room, want := range map[int64]error{8 * 12 * 12 / 2: search.ErrMemory, 8 * 12 * 12 * 2: nil} {
		p.Memory = search.NewMeter(trees.Bytes(12) + room)
		if _, err := Search(t.Context(), p); !errors.Is(err, want) {
			t.Errorf("with %d bytes for the answer: got %v, want %v", room, err, want)
		}
	}
}
