package rows

import (
	"context"
	"sync/atomic"
)

// progress judges how much of a shard is done.
type progress struct {
	// allTasks is 0 until the tasks are known. ownTasks are those of this run.
	allTasks, ownTasks, finishedTasks int
	// planning is the work before the tasks, and due that at which to report next.
	planning int64
	due      atomic.Int64
	// probed is the estimate for the whole tree, made when it is first needed.
	probed float64
}

const (
	// Stage is the name under which Progress hears the estimated share that is done.
	Stage = "row search"
	whole = 1_000_000_000

	reportInterval = 1 << 27
	// probeAfter keeps the estimate under a tenth of the work.
	probeAfter = 10 * probeWork
	// sampleTasks is the number of finished tasks that weighs as much as the probes.
	sampleTasks = 16
)

func (r *run) begin(all, own int) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.allTasks, r.ownTasks, r.finishedTasks = all, own, 0
	r.planning, r.probed = r.operations.Load(), 0
}

// report takes the finished tasks for a sample of all. While they are few, the probes'
// estimate stands in for them.
func (r *run) report(ctx context.Context) {
	done, due := r.operations.Load(), r.due.Load()
	if r.Progress == nil || done < due+reportInterval || !r.due.CompareAndSwap(due, done) {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.probed == 0 && done > probeAfter && r.ownTasks > 0 && r.finishedTasks < 4*sampleTasks {
		r.probed = probe(ctx, r.question, r.rule, r.n, probeStates, probeWork).Operations
	}
	spent, finished := float64(done-r.planning), float64(r.finishedTasks)
	var perTask float64
	switch {
	case r.probed > 0:
		prior := r.probed / float64(r.allTasks*max(r.Shard.Count, 1))
		perTask = (spent + sampleTasks*prior) / (finished + sampleTasks)
	case finished >= sampleTasks:
		perTask = spent / finished
	default:
		r.Report(Stage, 0, 0)
		return
	}
	left := perTask * float64(r.ownTasks-r.finishedTasks)
	before := perTask * float64(r.allTasks-r.ownTasks)
	r.Report(Stage, int64(whole*(before+spent)/(before+spent+left+1)), whole)
}
