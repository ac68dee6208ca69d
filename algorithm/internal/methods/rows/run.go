package rows

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// run is one search, and all that its workers share.
type run struct {
	*Problem
	n, workers int
	question   question
	// memory holds the matrices found, and trees all that goes when the rule changes.
	memory, trees *search.Meter
	memo          *memo

	rule, betterRule int
	// reconsiderAfter is the work after which another rule is looked for.
	reconsiderAfter int64
	mayReconsider   atomic.Bool

	operations, states atomic.Int64
	// hungry says that a worker waits, and the queue is empty.
	hungry  atomic.Bool
	failure atomic.Pointer[error]

	mutex   sync.Mutex
	changed sync.Cond
	queue   []job
	busy    int
	tasks   []task
	found   found
	progress
}

// task is a numbered part of a shard. Workers may divide it into several jobs.
type task struct {
	jobs  int
	found found
}

type job struct {
	task   int
	states []*state
}

func newRun(p *Problem, workers int) *run {
	r := &run{Problem: p, n: len(p.Phi) - 1, workers: workers, memory: p.Memory.Account(), found: found{}}
	r.reconsiderAfter = 8 * glanceWork
	r.changed.L = &r.mutex
	return r
}

func (r *run) search(ctx context.Context) (Outcome, error) {
	defer r.memory.Close()
	err := r.searchByRule(ctx)
	if errors.Is(err, errBetterRule) {
		r.rule, r.queue = r.betterRule, nil
		r.failure.Store(nil)
		r.hungry.Store(false)
		err = r.searchByRule(ctx)
	}
	if errors.Is(err, ErrBudget) {
		return Outcome{}, err
	}
	return Outcome{Matrices: r.found.sorted(), States: r.states.Load(), operations: r.operations.Load()}, err
}

func (r *run) searchByRule(ctx context.Context) error {
	r.trees = r.memory.Account()
	defer r.trees.Close()
	r.memo = newMemo(r.trees)
	first := r.newWorker(ctx)
	tasks, err := first.prepare(ctx)
	if err != nil {
		return err
	}
	r.enqueue(tasks)
	if r.workers == 1 {
		first.serve(ctx)
	} else if len(r.queue) > 0 {
		r.shareOut(ctx, first)
	}
	first.account()
	if err := r.failure.Load(); err != nil {
		return *err
	}
	return nil
}

var errBetterRule = errors.New("internal error: the row search did not start again")

// reconsider starts a search again, once, if it has proved long and has a better rule.
func (r *run) reconsider(ctx context.Context) {
	if r.operations.Load() < r.reconsiderAfter || !r.mayReconsider.CompareAndSwap(true, false) {
		return
	}
	if rule, beyond := chooseRule(ctx, r.question, r.n, r.Reach); beyond {
		r.fail(ErrBudget)
	} else if rule != r.rule {
		r.betterRule = rule
		r.fail(errBetterRule)
	}
}

func (r *run) enqueue(tasks [][]*state) {
	r.tasks = make([]task, len(tasks))
	for i := len(tasks) - 1; i >= 0; i-- {
		if r.Skip == nil || !r.Skip(i) {
			r.tasks[i].jobs = 1
			r.queue = append(r.queue, job{i, tasks[i]})
		}
	}
	r.begin(len(tasks), len(r.queue))
}

// shareOut runs the queue on all workers, one of which exists already.
func (r *run) shareOut(ctx context.Context, first *worker) {
	var taken atomic.Bool
	err := search.Resources{Workers: r.workers}.Parallel(ctx, func(context.Context) error {
		w := first
		if taken.Swap(true) {
			w = r.newWorker(ctx)
		}
		// Without room for its tree, a further worker leaves the jobs to the others.
		if w == first || w.plant() == nil {
			w.serve(ctx)
		}
		return nil
	})
	if err != nil {
		r.failure.Store(&err)
	}
}

// take waits for a job, and reports false when no more can come.
func (r *run) take() (job, bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for len(r.queue) == 0 && r.busy > 0 && r.failure.Load() == nil {
		r.hungry.Store(true)
		r.changed.Wait()
	}
	if len(r.queue) == 0 || r.failure.Load() != nil {
		return job{}, false
	}
	next := r.queue[len(r.queue)-1]
	r.queue = r.queue[:len(r.queue)-1]
	r.busy++
	return next, true
}

// give hands part of a running job to a worker that waits.
func (r *run) give(part job) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.tasks[part.task].jobs++
	r.queue = append(r.queue, part)
	r.hungry.Store(false)
	r.changed.Broadcast()
}

// end takes back a job, which is whole unless it was stopped.
func (r *run) end(number int, whole bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer r.changed.Broadcast()
	r.busy--
	if !whole {
		r.fail(errAbandoned)
		return
	}
	t := &r.tasks[number]
	t.jobs--
	if t.jobs > 0 {
		return
	}
	r.finishedTasks++
	if r.Finished != nil {
		r.Finished(number, len(r.tasks), t.found.sorted())
	}
	t.found = nil
}

// errAbandoned follows a panic. Any other stop has set its reason before.
var errAbandoned = errors.New("internal error: a part of the row search was abandoned")

// keep adds a matrix in canonical form.
func (r *run) keep(number int, key string, y [][]int64) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if err := r.found.add(key, y, r.memory); err != nil {
		return err
	}
	if t := &r.tasks[number]; r.Finished != nil {
		if t.found == nil {
			t.found = found{}
		}
		t.found[key] = r.found[key]
	}
	return nil
}

// fail stops all workers. Each sees it at its next poll.
func (r *run) fail(err error) { r.failure.CompareAndSwap(nil, &err) }

func (r *run) stopReason(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		r.fail(err)
	}
	if err := r.failure.Load(); err != nil {
		return *err
	}
	return nil
}
