package switching

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/canon"
	"github.com/cospec/cospec/algorithm/internal/shared/pool"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// findings is what the workers share.
type findings struct {
	labels numbers
	frames atomic.Int64

	mutex sync.Mutex
	// visited holds the earliest position at which each state was met in a task.
	visited   map[string]int64
	classes   map[string]int // from the canonical form of a mate to its witness
	witnesses []witness
}

// walk is one worker's depth-first search over frames. Every worker walks the top of the
// tree, and the subtrees below it are tasks.
//
// Lemma: the witnesses do not depend on the workers. Proof: the tree, with its orbits dropped,
// is fixed. A frame is skipped only for an isomorphic one that comes earlier in it, and the
// completions of that one are matched by frames of the tree that come earlier too. So the
// first frame with a given mate, simplicity and size is never skipped.
type walk struct {
	*problem
	*findings
	labeller     *labeller
	simplicities map[string]*simplicity
	tasks        *pool.Walker
	inTask       bool
	// top holds the states met outside tasks. It is the same for all workers, so that they
	// count the same tasks.
	top map[string]int64
	key []byte
}

// walkFrames returns a simplest closed frame for each mate.
func (p *problem) walkFrames(ctx context.Context, candidates []column) ([]witness, error) {
	all := &findings{labels: numbers{known: map[string]int32{}}, visited: map[string]int64{}, classes: map[string]int{}}
	cores := p.cores.If(len(candidates) > p.sharedCandidates)
	err := cores.Walk(ctx, func(ctx context.Context, tasks *pool.Walker) error {
		w := walk{problem: p.forWorker(), findings: all, simplicities: map[string]*simplicity{}, tasks: tasks, top: map[string]int64{}}
		w.labeller = newLabeller(w.problem, &all.labels)
		w.inTask = cores == nil // then the whole tree is one task
		root, err := w.newFrame(nil)
		if err = cmp.Or(err, w.reserve(columnBytes*len(candidates))); err != nil {
			return err
		}
		root.live, root.simplicity = slices.Clone(candidates), w.simplicityOf(make(field.Element, p.r), false)
		return w.visit(ctx, root, 1)
	})
	return all.witnesses, err
}

// position orders the tasks and the stretches of the top between them.
func (w *walk) position() int64 {
	if w.inTask {
		return 2 * w.tasks.Passed
	}
	return 2*w.tasks.Passed + 1
}

// visit finds the completions of f, on the way to which the search has branched that many ways.
//
// Invariant: a column that could be added to f is live, or every completion with
// it is isomorphic to one found already. So when visit returns, all completions
// of f are accounted for, and both its state and its last column can be skipped.
// The proof is in docs/level.md.
func (w *walk) visit(ctx context.Context, f *frame, ways int) error {
	if count := w.frames.Add(1); count%(1<<10) == 0 {
		w.Report("frames", count, 0)
	}
	options, closed := w.options(f)
	switch {
	case options == 0 && !closed:
		return nil
	case options == 1 && !closed: // cheaper to follow than to recognise
		return w.descend(ctx, f, f.live, ways)
	}
	s := w.labeller.state(f)
	form, err := canon.Label(ctx, s.Graph)
	if err != nil {
		return err
	}
	w.key = s.AppendKey(append(w.key[:0], f.simplicity.key...), form.Order)
	if first, err := w.isFirst(); !first || err != nil {
		return err
	}
	if closed {
		if err := w.keep(ctx, f); err != nil {
			return err
		}
	}
	starts, err := w.sortByOrbit(ctx, f, s, form.Generators, options)
	// A wide branching is best shared at once, so the last one counts twice.
	ways = min(ways*len(starts), w.taskWays)
	atTop := ways*len(starts) < w.taskWays
	for i := 0; i < len(starts) && err == nil; i++ {
		switch {
		case w.inTask || atTop:
			err = w.descend(ctx, f, f.live[starts[i]:], ways)
		case w.tasks.Mine():
			w.inTask = true
			err = w.descend(ctx, f, f.live[starts[i]:], ways)
			w.inTask = false
		}
	}
	return err
}

// isFirst records the state in w.key, and reports whether no earlier frame is known to have it.
func (w *walk) isFirst() (bool, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	met := w.top
	if w.inTask {
		met = w.visited
	}
	at, seen := met[string(w.key)]
	if seen && at <= w.position() {
		return false, nil
	}
	met[string(w.key)] = w.position()
	if seen {
		return true, nil
	}
	return true, w.reserve(keyBytes + len(w.key))
}

// descend adds the first of the live columns to f.
func (w *walk) descend(ctx context.Context, f *frame, live []column, ways int) error {
	c := live[0]
	err := ctx.Err()
	if err == nil && f.child == nil {
		f.child, err = w.newFrame(f)
	}
	if err != nil || !w.setColumn(f.child, c) {
		return err
	}
	f.child.simplicity = w.join(f.simplicity, c)
	bytes, err := w.narrow(ctx, f.child, live)
	if err != nil {
		return err
	}
	defer w.memory.Release(bytes)
	return w.visit(ctx, f.child, ways)
}

// keep records a closed frame if it is the simplest of its class so far. In a
// generalized search the classes are those under permutations alone, since the
// signs decide what the filter keeps.
func (w *walk) keep(ctx context.Context, f *frame) error {
	y := w.labeller.mate(f)
	form, err := canon.Label(ctx, y)
	if err != nil {
		return err
	}
	w.key = y.AppendKey(w.key[:0], form.Order)
	found := witness{f.simplicity, f.columns(), w.position()}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if at, known := w.classes[string(w.key)]; known {
		if found.isSimplerThan(w.witnesses[at]) {
			w.witnesses[at] = found
		}
		return nil
	}
	if err := w.reserve(keyBytes + len(w.key) + search.IntBytes*len(w.x.Num)); err != nil {
		return err
	}
	w.classes[string(w.key)] = len(w.witnesses)
	w.witnesses = append(w.witnesses, found)
	return nil
}
