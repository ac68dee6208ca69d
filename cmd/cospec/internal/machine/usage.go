package machine

import (
	"bytes"
	"os"
	"strconv"
)

// Gauge measures the resident memory of this process and its children. Not every
// kernel lists a process's children, so it looks once at each process that appears.
type Gauge struct {
	isChild map[string]bool
}

// Resident returns the bytes in use, or 0 where there is no /proc.
func (g *Gauge) Resident() int64 {
	proc, err := os.Open("/proc")
	if err != nil {
		return 0
	}
	names, _ := proc.Readdirnames(0)
	_ = proc.Close()

	self, known := int64(os.Getpid()), g.isChild
	g.isChild = make(map[string]bool, len(names))
	_, total := status("self")
	for _, name := range names {
		child, seen := known[name]
		if isProcess := name[0] >= '0' && name[0] <= '9'; isProcess && (child || !seen) {
			parent, resident := status(name)
			// Until its exec a new child shows all the memory of its parent.
			if child = parent == self; child && (seen || resident < total/2) {
				total += resident
			}
		}
		g.isChild[name] = child
	}
	return total
}

// status returns zeros for a process that has ended.
func status(process string) (parent, resident int64) {
	// These are the fields 4 and 24 of proc(5), counted from the one after the program's name.
	const parentField, residentField = 1, 21
	line, _ := os.ReadFile("/proc/" + process + "/stat")
	fields := bytes.Fields(line[bytes.LastIndexByte(line, ')')+1:])
	if len(fields) <= residentField {
		return 0, 0
	}
	parent, _ = strconv.ParseInt(string(fields[parentField]), 10, 64)
	pages, _ := strconv.ParseInt(string(fields[residentField]), 10, 64)
	return parent, pages * int64(os.Getpagesize())
}
