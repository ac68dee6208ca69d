package main

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const workers = "Workers"

// A batch is a sample, or else one hard matrix. Without flags it has the prime bound 10⁴.
type batch struct{ name, field, sample, matrix, flags string }

func batches() []batch {
	return []batch{
		{name: "1,000,000 uniform 5, Q", field: "Q", sample: "uniform:-100:100 --size 5 --count 1000000"},
		{name: "2,000 uniform 10, Q(√2)", field: "Q(sqrt2)", sample: "uniform:-100:100 --size 10 --count 2000"},
		{name: "one 4 by 4, Q(√2,√3,√5,√7)", field: fourRoots, matrix: "[[-4,-4,-1,5],[-4,-4,0,-5],[-1,0,3,-5],[5,-5,-5,-1]]"},
		{name: "one 4 by 4, Q(cos(2π/105))", field: "Q(cos(2pi/105))", matrix: "[[-3,-4,-1,2],[-4,-5,1,0],[-1,1,2,-3],[2,0,-3,-4]]"},
		{name: "a harder one, Q(√2,√3,√5,√7)", field: fourRoots, matrix: "[[-4,-2,3,-1],[-2,1,-5,-3],[3,-5,5,4],[-1,-3,4,1]]"},
		{name: "a harder one, Q(cos(2π/105))", field: "Q(cos(2pi/105))", matrix: "[[2,5,5,-1],[5,2,-5,-5],[5,-5,-3,5],[-1,-5,5,-2]]"},
		{name: "one graph 30, Algorithm 1", field: "Q", matrix: "]QcjE|fHxqravuDwcia[XXgdzGeil?UsXL?MnGeKwLD@AwH_UmlkTMX\\Q[EzdwSgK}}KY^qFUG", flags: "--method krylov --prime-bound 10000"},
		{name: "T(8), level 2, generalized", field: "Q", matrix: "[~~~}A`c[Ron_~WWIIIQRPP\\BBx`b@PQccdJGgpwopeAadTCchfBBEZ@PQjWKKXn", flags: "--level 2 --generalized"},
	}
}

// writeInput does not hold a sample in memory, which would count towards the peak of the
// processes started later.
func writeInput(ctx context.Context, path string, b batch) error {
	if b.sample == "" {
		return os.WriteFile(path, []byte(b.matrix+"\n"), 0o600)
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	run := exec.CommandContext(ctx, *binary, strings.Fields("sample --seed 1 --ensemble "+b.sample)...)
	run.Stdout = file
	return errors.Join(run.Run(), file.Close())
}

// reportWorkers times the whole program with one worker and with two.
func reportWorkers(ctx context.Context, wanted *regexp.Regexp) (err error) {
	folder, err := os.MkdirTemp("", "cospec-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	for i, batch := range slices.DeleteFunc(batches(), func(b batch) bool { return !wanted.MatchString(workers + ": " + b.name) }) {
		if i == 0 {
			fmt.Printf("\n### %s\n\n| Input | One worker | Two workers | Ratio | Peak |\n|---|--:|--:|--:|--:|\n", workers)
		}
		input := filepath.Join(folder, "input")
		if err := writeInput(ctx, input, batch); err != nil {
			return err
		}
		var seconds [2]float64
		var digests [2][]byte
		var peak int64
		for i := range seconds {
			run := exec.CommandContext(ctx, *binary, "mates", "-q", "--format", "json", "--field", batch.field, "--jobs", strconv.Itoa(i+1), input)
			run.Args = append(run.Args, strings.Fields(cmp.Or(batch.flags, "--prime-bound 10000"))...)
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
		figures := fmt.Sprintf(" %s | %s | %.2f | %d MB |", duration(seconds[0]), duration(seconds[1]), seconds[0]/seconds[1], peak/1e6)
		if err := publish(workers, "| "+batch.name+" |", figures); err != nil {
			return err
		}
	}
	return nil
}
