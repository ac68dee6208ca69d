package realize

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/cospec/cospec/algorithm/internal/methods/rows"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/graphs"
)

// ErrRenumbered reports work that cannot be resumed.
var ErrRenumbered = errors.New("its tasks are numbered in another way, as by another version of cospec")

// Work is the state of the search of a shard.
type Work struct {
	// Numbering is "" until the tasks are known.
	Numbering string
	Tasks     int
	// Finished increase. Graph6 holds at least the graphs of those tasks.
	Finished []int
	Graph6   []string
}

// Request is a search of one shard.
type Request struct {
	Shard rows.Shard
	// Earlier is the work to go on from, with its graphs from a Collection.
	Earlier Work
	// Checkpoint, if set, gets the work done whenever it has grown, but at most once in
	// a Period. Its error ends the search.
	Checkpoint func(Work) error
	Period     time.Duration
	search.Resources
}

// Search returns the work done, also with an error. The question must have no Obstacle.
func (q *Question) Search(ctx context.Context, r Request) (Work, error) {
	l := &ledger{work: r.Earlier, graphs: q.NewCollection(), finished: map[int]bool{}, seen: map[string]bool{}}
	for _, graph6 := range r.Earlier.Graph6 {
		l.graphs.canonical[graph6] = true
	}
	if r.Earlier.Numbering != "" {
		for _, task := range r.Earlier.Finished {
			l.finished[task] = true
		}
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var saver sync.WaitGroup
	var errSaving error
	if r.Checkpoint != nil {
		saver.Go(func() {
			errSaving = l.keepSaving(ctx, r)
			stop()
		})
	}
	outcome, errSearch := rows.Search(ctx, &rows.Problem{
		Phi: l.graphs.phi, Entries: rows.Graph, Matrix: q.Kind, Shard: r.Shard, Resources: r.Resources,
		Planned: l.plan, Skip: l.isFinished, Finished: func(task, _ int, found [][][]int64) { l.note(found, task) },
	})
	stop()
	saver.Wait()
	l.note(outcome.Matrices)
	work, err := l.settle(ctx)
	return work, cmp.Or(err, errSaving, errSearch)
}

// ledger follows a search. Its calls from the search are brief: graphs are checked when they are settled.
type ledger struct {
	graphs *Collection

	mu        sync.Mutex
	work      Work
	finished  map[int]bool
	seen      map[string]bool
	unchecked []string
	grown     bool
}

func (l *ledger) plan(numbering string, tasks int) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.work.Numbering != "" && (l.work.Numbering != numbering || l.work.Tasks != tasks) {
		return ErrRenumbered
	}
	l.work.Numbering, l.work.Tasks = numbering, tasks
	return nil
}

func (l *ledger) isFinished(task int) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.finished[task]
}

// note takes matrices, and the task that they finish if there is one.
func (l *ledger) note(found [][][]int64, finished ...int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, y := range found {
		graph6 := string(graphs.AppendGraph6(nil, len(y), func(i, j int) bool { return y[i][j] == l.graphs.kind.Edge() }))
		if !l.seen[graph6] {
			l.seen[graph6], l.unchecked = true, append(l.unchecked, graph6)
		}
	}
	for _, task := range finished {
		l.finished[task], l.grown = true, true
	}
}

// settle returns the work so far, even if the context has ended. Calls must not overlap.
func (l *ledger) settle(ctx context.Context) (Work, error) {
	l.mu.Lock()
	work, unchecked := l.work, l.unchecked
	work.Finished = slices.Sorted(maps.Keys(l.finished))
	l.mu.Unlock()
	if err := l.graphs.Add(context.WithoutCancel(ctx), unchecked...); err != nil {
		return Work{}, err
	}
	l.mu.Lock()
	l.unchecked = l.unchecked[len(unchecked):]
	l.mu.Unlock()
	work.Graph6 = l.graphs.Graph6()
	return work, nil
}

func (l *ledger) hasGrown() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	grown := l.grown
	l.grown = false
	return grown
}

// keepSaving makes checkpoints until the context ends. It waits longer where they are slow to write.
func (l *ledger) keepSaving(ctx context.Context, r Request) error {
	const restPerWrite = 50 // so writing takes at most 2% of the time
	for wait := r.Period; ; {
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(wait):
		}
		if !l.hasGrown() {
			continue
		}
		work, err := l.settle(ctx)
		if err != nil {
			return err
		}
		begin := time.Now()
		if err := r.Checkpoint(work); err != nil {
			return err
		}
		wait = max(r.Period, restPerWrite*time.Since(begin))
	}
}
