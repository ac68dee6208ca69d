package machine

import (
	"testing"
	"testing/fstest"
)

func TestMemoryIsTheTightestLimit(t *testing.T) {
	type table = map[string]string
	for name, c := range map[string]struct {
		files, variables table
		want             int64
	}{
		"hardware": {want: 8 << 30},
		"cgroup 2, limit on an ancestor": {want: 1 << 30, files: table{
			"proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/memory.max": "max\n", "sys/fs/cgroup/job/memory.max": "1073741824\n"}},
		"cgroup 1, seen from a container": {want: 1 << 29, files: table{
			"proc/self/cgroup": "5:cpu:/x\n4:memory:/docker/x\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "536870912\n"}},
		"cgroup 1 without a limit": {want: 8 << 30, files: table{
			"proc/self/cgroup": "4:memory:/\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n"}},
		"Slurm by node":     {want: 300 << 20, variables: table{"SLURM_MEM_PER_NODE": "300"}},
		"Slurm, whole node": {want: 8 << 30, variables: table{"SLURM_MEM_PER_NODE": "0"}},
		"Slurm by core":     {want: 400 << 20, variables: table{"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_PER_TASK": "4", "SLURM_CPUS_ON_NODE": "8"}},
		"nothing known":     {want: fallbackMemory, files: table{"proc/meminfo": ""}},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal:   8388608 kB\nMemFree: 1 kB\n")}}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := memory(root, func(key string) string { return c.variables[key] }); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestCoresHeedSlurm(t *testing.T) {
	t.Setenv("SLURM_CPUS_PER_TASK", "1")
	if got := Cores(); got != 1 {
		t.Errorf("got %d cores, want 1", got)
	}
}
