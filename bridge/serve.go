package bridge

import (
	"bytes"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strconv"
	"sync/atomic"
	"syscall"
	"time"
)

// This file is the life of a worker.

const (
	// workerVariable marks a process as a worker.
	workerVariable = "COSPEC_PARI_WORKER"
	// A worker's standard input stays empty and closes when its parent ends.
	requestsFile, repliesFile = 3, 4
	// exitMemory is the exit status of a worker that passed its memory limit.
	exitMemory = 75

	// A worker that has grown by wornOutBytes is replaced after its call. This
	// returns a grown stack, and whatever PARI has cached or leaked, to the system.
	wornOutBytes = 64 << 20
	watchPeriod  = 50 * time.Millisecond
)

// Package initialization is locked to the main thread, whose stack is the one
// that PARI's check for deep recursion assumes.
func init() {
	if os.Getenv(workerVariable) != "" {
		serve(newChannel(os.NewFile(requestsFile, "requests"), os.NewFile(repliesFile, "replies")))
		syscall.Exit(0)
	}
}

// serve answers requests until the parent is gone.
func serve(parent channel) {
	// Terminals and schedulers signal a whole job; the parent decides what follows.
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		syscall.Exit(0)
	}()

	boundThreadStack()

	var m *machine
	lookup, err := openLibrary()
	if err == nil {
		m, err = newMachine(lookup)
	}
	if err != nil {
		_ = parent.send(message{kind: failed, text: err.Error()})
		return
	}
	watch := newMemoryWatch()
	for reply := (message{kind: done, text: m.version}); parent.send(reply) == nil; {
		request, err := parent.receive()
		if err != nil || parent.send(message{kind: accepted}) != nil {
			return
		}
		watch.limit.Store(request.number)
		reply = m.answer(request)
		watch.limit.Store(0)
		if watch.isWornOut() {
			reply.number = 1
		}
	}
}

// boundThreadStack lets PARI detect runaway recursion, which it does by the limit
// on the stack. Clusters usually have none.
func boundThreadStack() {
	const largest = 64 << 20
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_STACK, &limit) == nil && limit.Cur > largest {
		limit.Cur = largest
		_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &limit)
	}
}

// memoryWatch bounds what PARI keeps outside its stack, where it has no limit of its own.
type memoryWatch struct {
	// limit is that of the running call, or 0 between calls.
	limit    atomic.Int64
	baseline int64
	lastLook time.Time
}

func newMemoryWatch() *memoryWatch {
	w := &memoryWatch{baseline: residentBytes()}
	go func() {
		for range time.Tick(watchPeriod) {
			// Earlier calls may have left up to wornOutBytes behind.
			if limit := w.limit.Load(); limit > 0 && residentBytes()-w.baseline > limit+wornOutBytes {
				syscall.Exit(exitMemory)
			}
		}
	}()
	return w
}

// isWornOut looks at most every few milliseconds, to keep short calls cheap.
func (w *memoryWatch) isWornOut() bool {
	if time.Since(w.lastLook) < 5*time.Millisecond {
		return false
	}
	w.lastLook = time.Now()
	return residentBytes()-w.baseline > wornOutBytes
}

// residentBytes returns the memory in use, or its peak where there is no /proc.
func residentBytes() int64 {
	if text, err := os.ReadFile("/proc/self/statm"); err == nil {
		if fields := bytes.Fields(text); len(fields) > 1 {
			pages, _ := strconv.ParseInt(string(fields[1]), 10, 64)
			return pages * int64(os.Getpagesize())
		}
	}
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	if runtime.GOOS == "darwin" {
		return usage.Maxrss
	}
	return usage.Maxrss << 10
}
