// Package machine finds the cores and the memory that this process was given,
// by the hardware, its cgroup or Slurm.
package machine

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// fallbackMemory is assumed where the system tells nothing.
const fallbackMemory = 4 << 30

// Cores returns the number of cores to use. Go already heeds the affinity mask
// and the cgroup's quota, but Slurm does not always set either.
func Cores() int { return int(min(int64(runtime.GOMAXPROCS(0)), slurmCores(os.Getenv))) }

// Memory returns the bytes beyond which the process may be killed.
func Memory() int64 { return memory(os.DirFS("/"), os.Getenv) }

func memory(root fs.FS, getenv func(string) string) int64 {
	limit := min(physicalMemory(root), cgroupMemory(root), slurmMemory(getenv))
	if limit == none {
		return fallbackMemory
	}
	return limit
}

// none is the absence of a limit.
const none = math.MaxInt64

// limit reads a positive number of units. Anything else, such as "max", is none.
func limit(text string, unit int64) int64 {
	n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	if err != nil || n <= 0 || n > none/unit {
		return none
	}
	return n * unit
}

func slurmCores(getenv func(string) string) int64 {
	return min(limit(getenv("SLURM_CPUS_PER_TASK"), 1), limit(getenv("SLURM_CPUS_ON_NODE"), 1))
}

func slurmMemory(getenv func(string) string) int64 {
	cores := slurmCores(getenv)
	if cores > math.MaxInt32 {
		cores = 1
	}
	return min(limit(getenv("SLURM_MEM_PER_NODE"), 1<<20), limit(getenv("SLURM_MEM_PER_CPU"), cores<<20))
}

func physicalMemory(root fs.FS) int64 {
	_, rest, _ := strings.Cut(contents(root, "proc/meminfo"), "MemTotal:")
	kibibytes, _, _ := strings.Cut(rest, "kB")
	return limit(kibibytes, 1<<10)
}

// cgroupMemory returns the tightest limit on the process's cgroup or an ancestor:
// Slurm limits the job, and runs the process some levels below it.
func cgroupMemory(root fs.FS) int64 {
	least := int64(none)
	for line := range strings.Lines(contents(root, "proc/self/cgroup")) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) != 3 {
			continue
		}
		mount, file := "sys/fs/cgroup", "memory.max"
		if slices.Contains(strings.Split(parts[1], ","), "memory") { // cgroup version 1
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		} else if parts[1] != "" {
			continue
		}
		for group := path.Join("/", parts[2]); ; group = path.Dir(group) {
			least = min(least, limit(contents(root, path.Join(mount, group, file)), 1))
			if group == "/" {
				break
			}
		}
	}
	return least
}

// contents returns "" for a file that this system lacks.
func contents(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return string(text)
}
