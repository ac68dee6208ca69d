package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/record"
	"github.com/cospec/cospec/internal/report"
)

// A run is the outcome for one ensemble, field and size.
type run struct {
	*report.Report
	seconds float64 // of processor time
}

// readRuns reads every NAME.jsonl, and the times of its sittings from NAME.seconds.
func readRuns(folder string) (map[string]run, error) {
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	runs := map[string]run{}
	for _, file := range files {
		if name, found := strings.CutSuffix(file.Name(), ".jsonl"); found {
			if runs[name], err = readRun(filepath.Join(folder, name)); err != nil {
				return nil, err
			}
		}
	}
	return runs, nil
}

func readRun(stem string) (run, error) {
	file, err := os.Open(stem + ".jsonl")
	if err != nil {
		return run{}, err
	}
	census := report.New(report.Options{})
	if err := errors.Join(census.Read(record.NewReader(file.Name(), file)), file.Close()); err != nil {
		return run{}, err
	}
	r := run{Report: census.Report(0.95, report.Classes[:]...)}
	if len(r.Tables) == 0 || len(r.Notes) > 0 {
		return run{}, fmt.Errorf("%s is unfinished: %s", file.Name(), strings.Join(r.Notes, "; "))
	}
	times, err := os.ReadFile(stem + ".seconds")
	if err != nil {
		return run{}, err
	}
	for word := range strings.FieldsSeq(string(times)) {
		var seconds float64
		if _, err := fmt.Sscan(word, &seconds); err != nil {
			return run{}, fmt.Errorf("%s.seconds: %w", stem, err)
		}
		r.seconds += seconds
	}
	return r, nil
}

// table returns the table that the paper would print: strictly over K, unless K is Q.
func (r run) table(entries algorithm.Entries) report.Table {
	return r.Tables[slices.IndexFunc(r.Tables, func(t report.Table) bool {
		return t.Entries == entries && t.Strict == (t.Polynomial != "a")
	})]
}
