// Package limits holds a command to its cores, its time and its memory.
package limits

import (
	"context"
	"errors"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/machine"
	"github.com/cospec/cospec/internal/record"
)

// Limits say what a run may spend. Claim must come before any call that is to be held to them.
type Limits struct {
	Jobs    int
	Timeout flagtype.Duration
	Memory  flagtype.Size

	// turn is held shared by a call within its share of the memory, and alone by one that needs all.
	turn  sync.RWMutex
	watch watch
}

// Declare gives cmd the flags --jobs, --timeout and --max-memory.
func (l *Limits) Declare(cmd *cobra.Command) {
	cmd.Flags().VarP(flagtype.Count(&l.Jobs, 4096), "jobs", "j", "workers (default: the cores that the process was given)")
	cmd.Flags().Var(&l.Timeout, "timeout", "time for each input, such as 60s (default: no limit)")
	l.DeclareMemory(cmd)
}

// DeclareMemory gives cmd the flag --max-memory alone.
func (l *Limits) DeclareMemory(cmd *cobra.Command) {
	cmd.Flags().Var(&l.Memory, "max-memory", "memory for the whole run, such as 4G (default: 80% of what the process was given)")
}

// ballast counts as live heap, so that the collector runs once in 8 MB or more
// of allocation however small the true heap is. Each run stops all workers, so
// more workers get more ballast. Its pages are never touched.
var ballast []byte

// prepareHeap sets the ballast. Page faults and a first collection would take a third of a short
// run, so that collection waits for 16 MB, and the heap asks for huge pages. Go maps its heap
// 4 MB at a time: a ballast that just spills over leaves that much mapped and free behind it.
func prepareHeap(size int64) {
	const usual = 100 // percent, at which the first collection comes at 4 MB
	debug.SetGCPercent(4 * usual)
	runtime.AddCleanup(new([4]uintptr), func(percent int) { debug.SetGCPercent(percent) }, usual)
	ballast = make([]byte, size+1)
	preferHugePages(&ballast[0], uintptr(size)+8<<20)
}

// workerMemory is the least that a worker needs: its PARI process takes 25 MB before any work.
const workerMemory = 48 << 20

// Claim fills in the defaults, and holds the Go runtime to the cores and memory.
func (l *Limits) Claim() {
	if l.Jobs == 0 {
		l.Jobs = machine.Cores()
	}
	if l.Memory == 0 {
		l.Memory = flagtype.Size(machine.Memory() / 5 * 4)
	}
	l.Jobs = int(max(1, min(int64(l.Jobs), int64(l.Memory)/workerMemory)))
	if l.Jobs < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(l.Jobs)
	}
	if os.Getenv("GOGC") == "" {
		prepareHeap(min(int64(8+40*(l.Jobs-1))<<20, 112<<20, int64(l.Memory)/16))
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		// A quarter is left to PARI. Below 32 MB the collector would only thrash.
		debug.SetMemoryLimit(max(int64(l.Memory)/4*3, 32<<20) + int64(len(ballast)))
	}
	go l.watch.keep(int64(l.Memory))
}

// LeastSetUp is what a set-up gets however short --timeout is. That limit is chosen
// for the search, and PARI has to start first.
const LeastSetUp = flagtype.Duration(2 * time.Second)

// SetUpTime is the limit on setting up a field or a spectrum, or 0 for none.
func (l *Limits) SetUpTime() flagtype.Duration {
	if l.Timeout == 0 {
		return 0
	}
	return max(l.Timeout, LeastSetUp)
}

// SearchMemory is what all searches together may keep. The other half is room
// for garbage, for PARI's stacks, and for the inputs and outputs in flight. Near
// leastWatched the program itself needs more than that, and the watch would stop a
// search before its own count does, at no fixed point.
func (l *Limits) SearchMemory() int64 {
	return min(int64(l.Memory)/2, max(leastWatched/4, int64(l.Memory)-leastWatched))
}

// InputMemory is what the inputs that a batch has in hand may take together. An input
// of size 1000 was measured to need five times its own bytes before any search starts.
func (l *Limits) InputMemory() int { return int(min(l.SearchMemory()/5, math.MaxInt)) }

// Stopped words the limit that err reports. The cause is empty if err is no limit.
func (l *Limits) Stopped(err error) (cause record.Cause, message string) {
	switch {
	case errors.Is(err, algorithm.ErrMemory):
		return record.CauseMemory, "stopped by --max-memory " + l.Memory.String()
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		return record.CauseTime, "stopped by --timeout " + l.Timeout.String()
	case errors.Is(err, algorithm.ErrOutOfReach):
		return record.CauseReach, "stopped as " + err.Error()
	}
	return "", ""
}
