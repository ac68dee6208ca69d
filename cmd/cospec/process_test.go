package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/internal/testkit"
)

func mustRun(t *testing.T, dir string, args ...string) []byte {
	t.Helper()
	var messages bytes.Buffer
	cmd := command(t, dir, "cospec", args...)
	cmd.Stderr = &messages
	output, err := cmd.Output()
	if code := exitCode(err); code != 0 && code != int(exit.Inconclusive) {
		t.Fatalf("cospec %v: %v\n%s", args, err, &messages)
	}
	return output
}

func sampleMatrices(t *testing.T, n int) []byte {
	t.Helper()
	return mustRun(t, "", "sample", "--ensemble", "uniform:-9:9", "--size", "4", "--count", fmt.Sprint(n))
}

// startFed starts cospec on a standard input that stays open, so that it cannot end by itself.
func startFed(t *testing.T, cmd *exec.Cmd, text []byte) {
	t.Helper()
	stdin, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	go func() { _, _ = stdin.Write(text) }()
}

func awaitSize(t *testing.T, path string, size int) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if info, err := os.Stat(path); err == nil && info.Size() >= int64(size) {
			return
		}
	}
	t.Fatalf("%s never reached %d bytes", path, size)
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestKilledShardsResumeToTheUnbrokenRecords(t *testing.T) {
	t.Parallel()
	const shards = 2
	dir, random, matrices := t.TempDir(), testkit.Random(1), sampleMatrices(t, 2000)
	if err := os.WriteFile(filepath.Join(dir, "in"), matrices, 0o666); err != nil {
		t.Fatal(err)
	}
	var unbroken [shards][]byte
	for index, line := range bytes.SplitAfter(mustRun(t, dir, "mates", "--format", "json", "--jobs", "1", "in"), []byte("\n")) {
		unbroken[index%shards] = append(unbroken[index%shards], line...)
	}
	for trial := range shards * testkit.Effort() {
		want, out := unbroken[trial%shards], filepath.Join(dir, fmt.Sprint("out", trial))
		args := []string{"mates", "--shard", fmt.Sprintf("%d/%d", trial%shards, shards), "--out", out, "--resume", "--jobs", "3"}
		for kill := range 4 {
			cmd := command(t, dir, "cospec", args...)
			startFed(t, cmd, matrices)
			awaitSize(t, out, len(want)*kill/5)
			time.Sleep(time.Duration(random.IntN(20000)) * time.Microsecond)
			_, _ = cmd.Process.Kill(), cmd.Wait()
			// A kill seldom lands inside a write, so tear the file as if it had.
			if err := os.Truncate(out, int64(max(0, len(contents(t, out))-random.IntN(300)))); err != nil {
				t.Fatal(err)
			}
		}
		mustRun(t, dir, append(args, "in")...)
		if !bytes.Equal(contents(t, out), want) {
			t.Errorf("trial %d: the resumed records differ from those of the unbroken run", trial)
		}
	}
}

func TestAKilledRealizeResumesToTheUnbrokenAnswer(t *testing.T) {
	if testkit.Effort() < 10 {
		t.Skip("a search must last seconds to leave a checkpoint")
	}
	t.Parallel()
	out := filepath.Join(t.TempDir(), "out.json")
	args := []string{"realize", "1±sqrt5, -1±sqrt5, ±sqrt5^2, ±1^2, 0^4", "--jobs", "1"} // the 4 by 4 grid
	cmd := command(t, "", "cospec", append(args, "--out", out)...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	awaitSize(t, out, 1)
	_, _ = cmd.Process.Kill(), cmd.Wait()
	if checkpoint := contents(t, out); !bytes.Contains(checkpoint, []byte(`"finished":[[0,`)) {
		t.Fatalf("the kill left %s", checkpoint)
	}
	mustRun(t, "", append(args, "--out", out, "--resume")...)
	if got, want := contents(t, out), mustRun(t, "", append(args, "--format", "json")...); !bytes.Equal(got, want) {
		t.Errorf("got %swant %s", got, want)
	}
}

func TestSignalsLeaveWholeRecordsAndTheFileHasOneWriter(t *testing.T) {
	t.Parallel()
	matrices := sampleMatrices(t, 20000)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		out := filepath.Join(t.TempDir(), "out.jsonl")
		cmd := command(t, "", "cospec", "mates", "--out", out)
		cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
		startFed(t, cmd, matrices)
		awaitSize(t, out, 1)

		message, err := command(t, "", "cospec", "mates", "--out", out, "--resume").CombinedOutput()
		if exitCode(err) != int(exit.BadInput) || !bytes.Contains(message, []byte("another cospec is writing")) {
			t.Errorf("a second writer got %v: %s", err, message)
		}

		// A terminal signals the whole process group.
		if err := syscall.Kill(-cmd.Process.Pid, signal); err != nil {
			t.Fatal(err)
		}
		if err := cmd.Wait(); exitCode(err) != int(exit.Interrupted) {
			t.Errorf("%v: got %v", signal, err)
		}
		records := contents(t, out)
		if !bytes.HasSuffix(records, []byte("}\n")) || bytes.Contains(records, []byte(`"cause"`)) {
			t.Errorf("%v left a torn record, or one of a search that it cut short", signal)
		}
		mustRun(t, "", "verify", out)
	}
}

func TestAnswersComeBeforeTheInputEndsAndAClosedPipeIsQuiet(t *testing.T) {
	t.Parallel()
	var messages bytes.Buffer
	cmd := command(t, "", "cospec", "mates")
	cmd.Stderr = &messages
	stdin, _ := cmd.StdinPipe()
	stdout, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	const matrix = "[[0,1],[1,1]]\n"
	_, _ = io.WriteString(stdin, matrix)
	if line, err := bufio.NewReader(stdout).ReadString('\n'); !strings.Contains(line, "no mates") {
		t.Errorf("got %q, %v", line, err)
	}
	_ = stdout.Close()
	// A process that another test is starting holds the pipe open until its exec,
	// so one more answer may get through.
	for err := error(nil); err == nil; {
		_, err = io.WriteString(stdin, matrix)
	}
	if err := cmd.Wait(); exitCode(err) == int(exit.Failure) || messages.Len() > 0 {
		t.Errorf("a closed pipe gave %v: %s", err, &messages)
	}
}
