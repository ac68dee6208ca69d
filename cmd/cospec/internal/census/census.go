// Package census runs cospec report: it feeds the files to package report, and writes the tables.
package census

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/fields"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/draw"
	"github.com/cospec/cospec/internal/printable"
	"github.com/cospec/cospec/internal/record"
	"github.com/cospec/cospec/internal/report"
)

// Job is one run of the command.
type Job struct {
	Field  fields.Flags
	Limits limits.Limits
	Quiet  bool

	Format, Plot  string
	Entries       algorithm.Entries
	Count, Shards uint64
	Confidence    float64
	Independent   bool
}

// Run reports on the records in the files.
func (j *Job) Run(ctx context.Context, args []string) error {
	options, err := j.options(ctx)
	if err != nil {
		return err
	}
	records := report.New(options)
	if err := j.read(records, args); err != nil {
		return err
	}
	var classes []algorithm.Entries
	if j.Entries != "" {
		classes = append(classes, j.Entries)
	}
	merged := records.Report(j.Confidence, classes...)
	written := string(report.Formats[j.Format](merged))
	if j.Format != "json" { // which has escapes of its own
		written = printable.Text(written)
	}
	if _, err := io.WriteString(os.Stdout, written); err != nil {
		return err
	}
	if j.Format == "csv" || j.Format == "json" { // they have no place for notes
		for _, note := range merged.Notes {
			text.Complain(note)
		}
	}
	if j.Plot != "" && len(merged.Tables) > 0 {
		if err := merged.Plot(j.Plot); err != nil {
			return err
		}
	}
	switch {
	case len(merged.Tables) == 0:
		return exit.Usagef("nothing to report: no record answers what was asked")
	case len(merged.Gaps) > 0 && (j.Count > 0 || j.Shards > 0):
		text.Complain("the census is incomplete")
		return exit.Inconclusive
	}
	return nil
}

func (j *Job) options(ctx context.Context) (report.Options, error) {
	options := report.Options{Count: int64(j.Count), Shards: int64(j.Shards)}
	if !(j.Confidence > 0 && j.Confidence < 1) {
		return options, exit.Usagef("--confidence: give a number between 0 and 1, such as 0.95")
	}
	if err := draw.CheckPath(j.Plot); j.Plot != "" && err != nil {
		return options, exit.Usagef("--plot: %w", err)
	}
	if j.Field.Name == "" {
		return options, nil
	}
	_, field, err := j.Field.Open(ctx, &j.Limits, j.Quiet)
	options.Field = &field
	return options, err
}

func (j *Job) read(records *report.Census, args []string) error {
	paths, err := inputs.CheckPaths(args)
	if err != nil {
		return err
	}
	for _, path := range paths {
		name, file, err := inputs.Open(path)
		if err != nil {
			return err
		}
		err = errors.Join(records.Read(record.NewReader(name, file)), file.Close())
		if errors.As(err, new(*record.LineError)) {
			return exit.Usage(err)
		} else if err != nil {
			return err
		}
		if j.Independent {
			records.EndRun()
		}
	}
	return nil
}
