package rows

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// run is one search, and all that its workers share.
type run struct {
	*Problem
	n, workers int
	question   question
	memory     *search.Meter

	operations, states atomic.Int64
	// hungry counts the waiting workers that no job is queued for.
	hungry  atomic.Int32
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
	r.changed.L = &r.mutex
	return r
}

func (r *run) search(ctx context.Context) (Outcome, error) {
	defer r.memory.Close()
	err := r.searchTasks(ctx)
	if errors.Is(err, ErrBudget) {
		return Outcome{}, err
	}
	return Outcome{Matrices: r.found.sorted(), States: r.states.Load()}, err
}

func (r *run) searchTasks(ctx context.Context) (err error) {
	first := r.newWorker(ctx)
	defer first.account()
	if r.question, err = r.ask(&first.work); err != nil {
		return err
	}
	if r.question == nil {
		if err = r.stopReason(ctx); err == nil && r.Planned != nil {
			err = r.Planned(numbering(nil, max(r.Shard.Count, 1)), 0)
		}
		return err
	}
	if !first.plant() {
		return r.stopReason(ctx)
	}
	tasks, err := first.plan(ctx)
	if err != nil {
		return err
	}
	r.enqueue(tasks)
	// A short search is over before a second tree would be set up.
	for len(r.queue) > 0 && !first.work.Stopped && (r.workers == 1 || first.work.Done < shortSearch && first.jobs < 8) {
		next, _ := r.take()
		first.do(ctx, next)
	}
	if len(r.queue) > 0 && !first.work.Stopped {
		r.shareOut(ctx, first)
	}
	first.account()
	if len(r.queue) == 0 && r.failure.Load() == nil {
		return nil
	}
	return r.stopReason(ctx)
}

const shortSearch = 0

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
			if !w.plant() {
				return nil
			}
		}
		defer w.account()
		for next, ok := r.take(); ok; next, ok = r.take() {
			w.do(ctx, next)
		}
		return nil
	})
	if err != nil {
		r.fail(err)
	}
}

// take waits for a job, and reports false when no more can come.
func (r *run) take() (job, bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for len(r.queue) == 0 && r.busy > 0 && r.failure.Load() == nil {
		r.hungry.Store(1)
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
	r.hungry.Store(0)
	r.changed.Broadcast()
}

// end takes back a job, which is whole unless it was stopped.
func (r *run) end(number int, whole bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer r.changed.Broadcast()
	r.busy--
	if !whole {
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

// keep adds a matrix in canonical form.
func (r *run) keep(number int, key string, y [][]int64) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.found[key] == nil {
		if err := r.memory.Reserve(int64(len(key) + 8*r.n*(r.n+3) + 100)); err != nil {
			return err
		}
		r.found[key] = y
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

// worker searches depth first.
type worker struct {
	walker
	run  *run
	work tree.Work
	// counted is the work that the run knows of.
	counted, states int64
	jobs            int
	// While a job runs: its task, the depth to which parts are given away, and what to
	// do in each state.
	task, shallow int
	visit         func()
}

func (r *run) newWorker(ctx context.Context) *worker {
	w := &worker{run: r}
	w.work.Poll = func() bool {
		w.account()
		r.report(ctx)
		return r.stopReason(ctx) == nil
	}
	return w
}

// plant gives the worker its tree.
func (w *worker) plant() bool {
	w.reserve(w.run.question.Bytes())
	if !w.work.Stopped {
		w.Tree = w.run.question.Tree(&w.work)
	}
	return !w.work.Stopped
}

func (w *worker) reserve(bytes int64) { w.check(w.run.memory.Reserve(bytes)) }

func (w *worker) check(err error) {
	if err != nil {
		w.run.fail(err)
		w.work.Stopped = true
	}
}

// account passes the worker's counts on, and holds the run to its budget.
func (w *worker) account() {
	r := w.run
	total := r.operations.Add(w.work.Done - w.counted)
	r.states.Add(w.states)
	w.counted, w.states = w.work.Done, 0
	if r.Budget > 0 && total > r.Budget {
		w.check(ErrBudget)
	}
}

func (w *worker) do(ctx context.Context, j job) {
	whole := false
	defer func() {
		if !whole {
			w.run.fail(errAbandoned)
		}
		w.run.end(j.task, whole)
	}()
	w.jobs++
	w.task = j.task
	w.visit = func() {
		if w.run.hungry.Load() == 0 || !w.givesAway() {
			w.explore(ctx)
		}
	}
	for i, s := range j.states {
		if w.work.Stopped {
			return
		}
		w.goTo(s)
		w.shallow = w.Depth()
		if i+1 < len(j.states) && w.run.hungry.Load() > 0 {
			w.run.give(job{j.task, j.states[i+1:]})
			w.explore(ctx)
			break
		}
		w.explore(ctx)
	}
	whole = !w.work.Stopped
}

// errAbandoned is seen only if a worker panics, since any other stop sets its reason first.
var errAbandoned = errors.New("internal error: a part of the row search was abandoned")

// givesAway passes the state to a waiting worker if it is near the top of the job. What
// counts as near grows with each refusal, so that nobody waits for long.
func (w *worker) givesAway() bool {
	const refusalsPerDepth = 16
	w.shallow++
	if (w.Depth()-len(w.path))*refusalsPerDepth > w.shallow-len(w.path) {
		return false
	}
	w.shallow = len(w.path)
	w.run.give(job{w.task, []*state{w.here()}})
	return true
}

func (w *worker) explore(ctx context.Context) {
	w.states++
	if w.Depth() < w.run.n {
		w.Expand(w.visit)
		return
	}
	w.check(w.reachLeaf(ctx))
}

func (w *worker) reachLeaf(ctx context.Context) error {
	r := w.run
	w.work.Add(2000 + 10*r.n*r.n*r.n)
	y := w.Matrix()
	if y == nil {
		return nil
	}
	if ok, err := r.hasSpectrum(ctx, y); !ok {
		return err
	}
	key, form, err := r.canonical(ctx, y)
	if err != nil {
		return err
	}
	return r.keep(w.task, key, form)
}
