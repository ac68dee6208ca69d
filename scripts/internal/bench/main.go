// Bench measures cospec and prints the tables of docs/performance.md. Run it through
// scripts/bench, on an idle machine.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime/debug"
	"runtime/pprof"
	"strconv"
	"syscall"
	"time"

	"github.com/cospec/cospec/algorithm"
)

var (
	only    = flag.String("only", "", "run the rows whose \"section: name\" matches this expression")
	limit   = flag.Duration("timeout", time.Minute, "time for each matrix; ten times as much in the section on size, and a third over large fields")
	slow    = flag.Duration("slow", 0, "print the matrices that take longer than this")
	plotTo  = flag.String("plot", "", "draw the growth with size, digits and degree in this PNG file")
	update  = flag.String("update", "", "put the measured rows into the tables of this Markdown file")
	binary  = flag.String("cospec", "", "the program, for the section on workers")
	profile = flag.String("profile", "", "write the last row's CPU profile to this file")
	row     = flag.Int("row", -1, "internal: measure this row alone")
	method  = flag.String("method", "", "run this method alone: auto, krylov or floor")
)

func main() {
	flag.Parse()
	run := report
	if *row >= 0 {
		run = measureRow
	}
	if err := run(context.Background()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func measureRow(ctx context.Context) error {
	defer algorithm.Release()
	debug.SetGCPercent(400) // the program collects as rarely, by its ballast
	w := workloads()[*row]
	switch w.section {
	case bySize:
		*limit *= 10
	case large:
		*limit /= 3
	}
	inputs, err := w.inputs(ctx)
	if err != nil {
		return err
	}
	if *profile != "" {
		file, err := os.Create(*profile)
		if err != nil {
			return err
		}
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
	}
	t, err := w.measure(ctx, inputs, algorithm.Method(*method), *limit, *slow)
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(t)
}

// inChild measures a row in a process of its own, whose peak memory is then the row's.
func inChild(ctx context.Context, index int, m algorithm.Method) (t timing, err error) {
	self, err := os.Executable()
	if err != nil {
		return t, err
	}
	child := exec.CommandContext(ctx, self, append(os.Args[1:], "-row", strconv.Itoa(index), "-method", string(m))...)
	child.Stderr = os.Stderr
	text, err := child.Output()
	if err != nil {
		return t, err
	}
	err = json.Unmarshal(text, &t)
	t.PeakBytes = peakBytes(child)
	return t, err
}

func peakBytes(ended *exec.Cmd) int64 {
	usage, _ := ended.ProcessState.SysUsage().(*syscall.Rusage)
	return usage.Maxrss << 10
}

func report(ctx context.Context) error {
	wanted, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	section, curves := "", map[string][]point{}
	for index, w := range workloads() {
		if !wanted.MatchString(w.section + ": " + w.name) {
			continue
		}
		if w.section != section {
			section = w.section
			fmt.Printf("\n### %s\n\n| Input | Method | Count | Mean | Median | 99%% | Worst | Timeouts | Mates | Peak |\n", section)
			fmt.Println("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|")
		}
		for _, m := range []algorithm.Method{algorithm.MethodAuto, algorithm.MethodKrylov, floor} {
			if m != algorithm.MethodAuto && !w.baselines || *method != "" && string(m) != *method {
				continue
			}
			t, err := inChild(ctx, index, m)
			if err != nil {
				return fmt.Errorf("%s: %w", w.name, err)
			}
			mates := strconv.Itoa(t.Mates)
			if m == floor {
				mates = ""
			}
			err = publish(section, fmt.Sprintf("| %s | %s |", w.name, m), fmt.Sprintf(" %d | %s | %s | %s | %s | %d | %s | %d MB |", w.count,
				duration(t.mean()), duration(t.quantile(0.5)), duration(t.quantile(0.99)), duration(t.quantile(1)), t.Timeouts, mates, t.PeakBytes/1e6))
			if err != nil {
				return err
			}
			curves[section] = append(curves[section], point{w.x, t.mean(), t.quantile(1)})
		}
	}
	if *binary != "" {
		if err := reportWorkers(ctx, wanted); err != nil {
			return err
		}
	}
	if *plotTo == "" {
		return nil
	}
	return plotGrowth(*plotTo, curves)
}

func duration(seconds float64) string {
	switch {
	case seconds < 0.9995e-3:
		return fmt.Sprintf("%.3g µs", seconds*1e6)
	case seconds < 0.9995:
		return fmt.Sprintf("%.3g ms", seconds*1e3)
	}
	return fmt.Sprintf("%.3g s", seconds)
}
