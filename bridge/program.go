package bridge

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"strings"
	"sync"
	"sync/atomic"
)

// This file chooses the program that workers run.

// programVariable names the worker program where the caller has not.
const programVariable = "COSPEC_PARI_PROGRAM"

// ErrNoWorkerProgram reports that the running program cannot serve as its own
// worker, and that no other was named.
var ErrNoWorkerProgram = errors.New("cospec runs inside another program, which cannot be started again as a worker: " +
	"name the cospec binary with SetWorkerProgram or the variable " + programVariable)

var namedProgram atomic.Value // a string

// SetWorkerProgram names the program that later workers run: the cospec binary,
// or any Go program that imports this package. A name without a slash is looked
// up on PATH. The empty name restores the default, which is the program that the
// variable COSPEC_PARI_PROGRAM names, or else the running one.
func SetWorkerProgram(name string) {
	namedProgram.Store(name)
	Release()
}

// program is how a worker is started.
type program struct {
	path      string
	arguments []string
	named     bool // by the caller, so it may be no worker at all
}

func workerProgram() (program, error) {
	name, _ := namedProgram.Load().(string)
	if name = cmp.Or(name, os.Getenv(programVariable)); name == "" {
		return ownProgram()
	}
	path, err := exec.LookPath(name)
	return program{path: path, named: true}, err
}

var ownProgram = sync.OnceValues(func() (program, error) {
	if isBuiltAsLibrary() {
		return program{}, ErrNoWorkerProgram
	}
	// This name outlasts a deleted or replaced binary.
	const self = "/proc/self/exe"
	started, err := os.Readlink(self)
	if err != nil {
		path, err := os.Executable()
		if err != nil {
			path, err = exec.LookPath(os.Args[0])
		}
		return program{path: path}, err
	}
	code := fileOfThisCode()
	switch {
	case code == "" || strings.TrimSuffix(code, deletedMark) == strings.TrimSuffix(started, deletedMark):
		return program{path: self}, nil
	case isLoader(started):
		return program{path: self, arguments: append(loaderOptions(), code)}, nil
	case isPlugin(code):
		return program{}, ErrNoWorkerProgram
	}
	// The two names of one file may differ, as under an overlay or an emulator.
	return program{path: self}, nil
})

// deletedMark is what Linux appends to the name of a file that is gone.
const deletedMark = " (deleted)"

// isBuiltAsLibrary reports whether main belongs to a host in another language.
func isBuiltAsLibrary() bool {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "-buildmode" {
				return setting.Value == "c-shared" || setting.Value == "c-archive"
			}
		}
	}
	return false
}

func isPlugin(path string) bool { return strings.Contains(filepath.Base(path), ".so") }

// isLoader knows ld.so, ld-linux-x86-64.so.2, ld-musl-x86_64.so.1 and ld64.so.2.
func isLoader(path string) bool {
	name := filepath.Base(path)
	return strings.HasPrefix(name, "ld") && strings.Contains(name, ".so")
}

// fileOfThisCode returns the file that this function was mapped from, or "".
func fileOfThisCode() string {
	maps, _ := os.ReadFile("/proc/self/maps")
	here := uint64(reflect.ValueOf(isLoader).Pointer())
	for mapping := range strings.Lines(string(maps)) {
		var low, high uint64
		if _, err := fmt.Sscanf(mapping, "%x-%x", &low, &high); err != nil || here < low || here >= high {
			continue
		}
		if at := strings.Index(mapping, "/"); at >= 0 {
			return strings.TrimSuffix(mapping[at:], "\n")
		}
	}
	return ""
}

// argumentCount is taken before main can change os.Args.
var argumentCount = len(os.Args)

// loaderOptions returns what stood between the loader and the program on the
// command line, such as --library-path. Only the kernel's copy still has it.
func loaderOptions() []string {
	line, _ := os.ReadFile("/proc/self/cmdline")
	words := strings.Split(strings.TrimSuffix(string(line), "\x00"), "\x00")
	return words[1:max(1, len(words)-argumentCount)]
}
