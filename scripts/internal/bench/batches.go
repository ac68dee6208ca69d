package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const batches = "Batches"

// hardMatrix has eight places above 23 in the field that it is timed over.
const hardMatrix = "[[-1,-3,3],[-3,-4,-3],[3,-3,3]]\n"

// writeInput writes a sample, or hardMatrix for none. A sample is not held in memory,
// which would count towards the peak of the processes started later.
func writeInput(ctx context.Context, path, sample string) error {
	if sample == "" {
		return os.WriteFile(path, []byte(hardMatrix), 0o600)
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	run := exec.CommandContext(ctx, *binary, strings.Fields("sample --seed 1 --ensemble "+sample)...)
	run.Stdout = file
	return errors.Join(run.Run(), file.Close())
}

// reportBatches times the whole program with one worker and with two.
func reportBatches(ctx context.Context) (err error) {
	folder, err := os.MkdirTemp("", "cospec-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	fmt.Printf("\n### %s\n\n| Input | One worker | Two workers | Ratio | Peak |\n|---|--:|--:|--:|--:|\n", batches)
	for _, batch := range []struct{ name, sample, field string }{
		{"1,000,000 uniform 5, Q", "uniform:-100:100 --size 5 --count 1000000", "Q"},
		{"2,000 uniform 10, Q(√2)", "uniform:-100:100 --size 10 --count 2000", "Q(sqrt2)"},
		{"one 3 by 3 over Q(√2,√3,√5,√7)", "", "Q(sqrt2,sqrt3,sqrt5,sqrt7)"},
	} {
		input := filepath.Join(folder, "input")
		if err := writeInput(ctx, input, batch.sample); err != nil {
			return err
		}
		var seconds [2]float64
		var digests [2][]byte
		var peak int64
		for i := range seconds {
			run := exec.CommandContext(ctx, *binary, "mates", "-q", "--format", "json", "--prime-bound", "10000",
				"--field", batch.field, "--jobs", strconv.Itoa(i+1), input)
			digest, start := sha256.New(), time.Now()
			run.Stdout, run.Stderr = digest, os.Stderr
			// Status 3 stands for the rare repeated eigenvalue.
			if err := run.Run(); err != nil && run.ProcessState.ExitCode() != 3 {
				return err
			}
			seconds[i], digests[i], peak = time.Since(start).Seconds(), digest.Sum(nil), max(peak, peakBytes(run))
		}
		if !bytes.Equal(digests[0], digests[1]) {
			return fmt.Errorf("%s: the output depends on the number of workers", batch.name)
		}
		fmt.Printf("| %s | %s | %s | %.2f | %d MB |\n", batch.name, duration(seconds[0]), duration(seconds[1]), seconds[0]/seconds[1], peak/1e6)
	}
	return nil
}
