package realize

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/cospec/cospec/algorithm/internal/methods/rows"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

// paulus has 10 graphs (Paulus; Rozenfeld), and a tree that is wide enough for many tasks.
const paulus = "srg(26,10,3,4)"

func TestShardsHoldEveryGraph(t *testing.T) {
	q, all := ask(t, paulus, graphs.Adjacency), []string{}
	for index := range 2 {
		work := testkit.Must(q.Search(t.Context(), Request{Shard: rows.Shard{Index: index, Count: 2}}))
		if len(work.Finished) != work.Tasks {
			t.Errorf("shard %d finished %d of %d tasks", index, len(work.Finished), work.Tasks)
		}
		all = append(all, work.Graph6...)
	}
	if slices.Sort(all); len(slices.Compact(all)) != 10 {
		t.Errorf("got %v", all)
	}
}

func TestASearchGoesOnFromItsCheckpoints(t *testing.T) {
	q := ask(t, paulus, graphs.Adjacency)
	errKilled := errors.New("killed")
	var saved Work
	request := Request{Period: time.Microsecond, Resources: search.Resources{Workers: 2}}
	request.Checkpoint = func(w Work) error {
		// Like a kill, this loses all that was done after the checkpoint.
		if len(w.Finished) > len(request.Earlier.Finished)+w.Tasks/3 {
			saved = w
			return errKilled
		}
		return nil
	}
	work, err := q.Search(t.Context(), request)
	for errors.Is(err, errKilled) {
		request.Earlier = saved
		work, err = q.Search(t.Context(), request)
	}
	if err != nil || len(work.Graph6) != 10 || len(work.Finished) != work.Tasks {
		t.Fatalf("got %v, with %d of %d tasks and %v", work.Graph6, len(work.Finished), work.Tasks, err)
	}

	// Finished tasks are not searched again, so their graphs must come from the checkpoint.
	work.Graph6 = nil
	if again := testkit.Must(q.Search(t.Context(), Request{Earlier: work})); len(again.Graph6) == 10 {
		t.Errorf("%d finished tasks were searched again", work.Tasks)
	}
	work.Numbering = "another"
	if _, err := q.Search(t.Context(), Request{Earlier: work}); !errors.Is(err, ErrRenumbered) {
		t.Errorf("with another numbering: got %v", err)
	}
}

func TestAStoppedSearchKeepsItsEarlierWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	earlier := Work{Numbering: "n", Tasks: 3, Finished: []int{1}, Graph6: []string{"Ds_"}}
	work, err := ask(t, "2 0^3 -2", graphs.Adjacency).Search(ctx, Request{Earlier: earlier})
	if !errors.Is(err, context.Canceled) || work.Numbering != "n" || !slices.Equal(work.Finished, earlier.Finished) || !slices.Contains(work.Graph6, "Ds_") {
		t.Errorf("got %+v, %v", work, err)
	}
}

func TestACollectionChecksAndKeepsEachGraphOnce(t *testing.T) {
	c := ask(t, "2 0^3 -2", graphs.Adjacency).NewCollection()
	if err := c.Add(t.Context(), "Ds_", "D?{", "Dl?"); err != nil || len(c.Graph6()) != 2 {
		t.Errorf("got %v, %v", c.Graph6(), err)
	}
	for _, wrong := range []string{"Dhc", "Bg", "Ds", ""} {
		if err := c.Add(t.Context(), wrong); !errors.As(err, new(*WrongGraphError)) {
			t.Errorf("%q: got %v", wrong, err)
		}
	}
}
