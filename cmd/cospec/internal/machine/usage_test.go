package machine

import (
	"bufio"
	"os/exec"
	"testing"
)

func TestTheGaugeCountsChildren(t *testing.T) {
	const held = 32 << 20
	var gauge Gauge
	alone := gauge.Resident()
	if alone == 0 {
		t.Skip("there is no /proc")
	}
	// dd fills its buffer, and then blocks on the pipe.
	child := exec.CommandContext(t.Context(), "dd", "if=/dev/zero", "bs=32M", "count=1")
	pipe, err := child.StdoutPipe()
	if err != nil || child.Start() != nil {
		t.Fatal("dd does not start: ", err)
	}
	if _, err := bufio.NewReader(pipe).ReadByte(); err != nil {
		t.Fatal(err)
	}
	gauge.Resident()
	together := gauge.Resident()
	_, _ = child.Process.Kill(), child.Wait()
	if after := gauge.Resident(); together < alone+held || after > together-held/2 {
		t.Errorf("%d bytes alone, %d with a child that holds %d, and %d after its end", alone, together, held, after)
	}
}
