package rows

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math/bits"
	"slices"
)

// A tree is cut into this many states for each shard, at the least. Subtrees differ in
// size by orders of magnitude, and srg(29,14,6,7) needs thousands to even out.
const (
	statesPerShard = 1 << 13
	mostStates     = 1 << 21
	// tasksPerShard is what a checkpoint lists, and what progress is judged by.
	tasksPerShard = 1 << 12
	// statesAlone is enough if there are no shards, since workers share within a task.
	statesAlone = 1 << 9
	// overshoot bounds how far the last layer may pass the number that is wanted.
	overshoot = 8
)

// frontier returns at least that many states, if the tree is so wide, which together
// lie above every leaf.
func (w *worker) frontier(wanted int) (layer []*state) {
	layer = []*state{nil}
	for depth := 0; depth < w.run.n && len(layer) > 0 && len(layer) < wanted && !w.work.Stopped; depth++ {
		var next []*state
		collect := func() {
			s := w.here()
			next = append(next, s)
			w.reserve(int64(stateBytes + 4*len(s.row)))
		}
		for i, s := range layer {
			if len(next) >= overshoot*wanted || w.work.Stopped {
				return append(next, layer[i:]...)
			}
			w.goTo(s)
			w.states++
			w.Expand(collect)
		}
		layer = next
	}
	return layer
}

// prepare reads the spectrum, settles on a rule, and returns the shard's tasks.
func (w *worker) prepare(ctx context.Context) (_ [][]*state, err error) {
	r := w.run
	if r.question == nil {
		if r.question, err = r.ask(ctx, &w.work); err != nil {
			return nil, err
		}
		r.mayReconsider.Store(r.question != nil && !r.hasFixedTasks())
	}
	if r.question == nil {
		return r.deal(ctx, nil)
	}
	if r.hasFixedTasks() {
		r.rule, _ = chooseRule(ctx, r.question, r.n, 0)
	}
	p, shards := r.Problem, max(r.Shard.Count, 1)
	wanted := min(statesPerShard*shards, mostStates)
	if !p.hasFixedTasks() {
		wanted = statesAlone
	}
	if err := w.plant(); err != nil {
		return nil, err
	}
	return r.deal(ctx, w.frontier(wanted))
}

// deal returns the shard's part of the states, as tasks.
func (r *run) deal(ctx context.Context, all []*state) ([][]*state, error) {
	p, shards := r.Problem, max(r.Shard.Count, 1)
	if err := r.stopReason(ctx); err != nil {
		return nil, err
	}
	// Neighbours have subtrees of like size, so they are dealt in turn.
	var own []*state
	for i := p.Shard.Index; i < len(all); i += shards {
		own = append(own, all[i])
	}
	tasks := shuffled(slices.Collect(slices.Chunk(own, max(4, (len(own)+tasksPerShard-1)/tasksPerShard))))
	if p.Planned != nil {
		return tasks, p.Planned(numbering(all, shards, r.rule), len(tasks))
	}
	return tasks, nil
}

// shuffled takes the tasks by their reversed numbers, so that those done at any time are
// a fair sample of all.
func shuffled(tasks [][]*state) (order [][]*state) {
	width := bits.Len(uint(len(tasks)))
	for i := range uint(1) << width {
		if j := bits.Reverse(i) >> (bits.UintSize - width); j < uint(len(tasks)) {
			order = append(order, tasks[j])
		}
	}
	return order
}

// layoutVersion must change with the meaning of a row, the order of labellings, or the
// dealing of states. Cuts alone may change: they show in the states, or do no harm.
const layoutVersion = 1

// numbering is equal for two runs only if their tasks are the same.
func numbering(states []*state, shards, rule int) string {
	digest := sha256.New()
	text := binary.AppendUvarint([]byte{layoutVersion, byte(rule)}, uint64(shards))
	for _, s := range states {
		for ; s != nil; s = s.parent {
			text = binary.AppendUvarint(text, uint64(s.depth))
			for _, a := range s.row {
				text = binary.AppendVarint(text, int64(a))
			}
		}
		digest.Write(text)
		text = text[:0]
	}
	digest.Write(text)
	return hex.EncodeToString(digest.Sum(nil)[:12])
}
