package rows

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
)

// worker searches depth first.
type worker struct {
	walker
	run  *run
	work tree.Work
	// counted is the work that the run knows of.
	counted, states int64
	// While a job runs: its task, how often a waiting worker has been refused a part,
	// and what to do in each state.
	task, refusals int
	visit          func()
}

func (r *run) newWorker(ctx context.Context) *worker {
	w := &worker{run: r}
	w.work.Beaten = r.memo.beaten(ctx)
	w.work.Poll = func() bool {
		w.account()
		r.reconsider(ctx)
		r.report(ctx)
		return r.stopReason(ctx) == nil
	}
	return w
}

// plant gives the worker its tree.
func (w *worker) plant() error {
	err := w.run.trees.Reserve(w.run.question.Bytes())
	if err == nil {
		w.Tree = w.run.question.Tree(&w.work, w.run.rule)
	}
	return err
}

func (w *worker) reserve(bytes int64) { w.check(w.run.trees.Reserve(bytes)) }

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

func (w *worker) serve(ctx context.Context) {
	for next, ok := w.run.take(); ok; next, ok = w.run.take() {
		w.do(ctx, next)
	}
	w.account()
}

func (w *worker) do(ctx context.Context, j job) {
	// Even a panic must wake the workers that wait.
	whole := false
	defer func() { w.run.end(j.task, whole) }()
	w.task = j.task
	w.visit = func() {
		if !w.run.hungry.Load() || !w.givesAway() {
			w.explore(ctx)
		}
	}
	for i, s := range j.states {
		if w.work.Stopped {
			return
		}
		w.goTo(s)
		w.refusals = 0
		if i+1 < len(j.states) && w.run.hungry.Load() {
			w.run.give(job{j.task, j.states[i+1:]})
			w.explore(ctx)
			break
		}
		w.explore(ctx)
	}
	whole = !w.work.Stopped
}

// givesAway passes the state to a waiting worker if it is near the top of the job. What
// counts as near grows with each refusal, so that nobody waits for long.
func (w *worker) givesAway() bool {
	const refusalsPerDepth = 16
	w.refusals++
	if (w.Depth()-len(w.path)-1)*refusalsPerDepth > w.refusals {
		return false
	}
	w.refusals = 0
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
	key, form, err := r.answer(ctx, y)
	if form == nil {
		return err
	}
	return r.keep(w.task, key, form)
}
