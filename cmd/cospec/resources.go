package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/cmd/cospec/internal/machine"
)

// resourceFlags say what a batch may spend.
type resourceFlags struct {
	jobs      int
	timeout   duration
	maxMemory byteSize
}

func (f *resourceFlags) declareJobs(cmd *cobra.Command) {
	cmd.Flags().VarP(count[int]{&f.jobs, 4096}, "jobs", "j", "workers (default: the cores that the process was given)")
}

func (f *resourceFlags) declare(cmd *cobra.Command) {
	f.declareJobs(cmd)
	cmd.Flags().Var(&f.timeout, "timeout", "time for each matrix, such as 60s (default: no limit)")
}

// ballast counts as live heap, so that the collector runs once in 8 MB or more
// of allocation however small the true heap is. Each run stops all workers, so
// more workers get more ballast. Its pages are never touched.
var ballast []byte

// claim fills in the defaults, and holds the Go runtime to the cores and memory.
func (f *resourceFlags) claim() {
	if f.jobs == 0 {
		f.jobs = machine.Cores()
	}
	if f.maxMemory == 0 {
		f.maxMemory = byteSize(machine.Memory() / 5 * 4)
	}
	if f.jobs < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(f.jobs)
	}
	if os.Getenv("GOGC") == "" {
		ballast = make([]byte, min(int64(8+40*(f.jobs-1))<<20, 112<<20, int64(f.maxMemory)/16))
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		// A quarter is left to PARI. Below 32 MB the collector would only thrash.
		debug.SetMemoryLimit(max(int64(f.maxMemory)/4*3, 32<<20) + int64(len(ballast)))
	}
}

// searchMemory is what all searches together may keep. The other half is room
// for garbage, for PARI's stacks, and for the inputs and outputs in flight.
func (f *resourceFlags) searchMemory() int64 { return int64(f.maxMemory) / 2 }
