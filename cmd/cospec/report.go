package main

import (
	"errors"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/fields"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/draw"
	"github.com/cospec/cospec/internal/printable"
	"github.com/cospec/cospec/internal/record"
	"github.com/cospec/cospec/internal/report"
)

type reportFlags struct {
	field         fields.Flags
	limits        limits.Limits
	format, plot  string
	entries       algorithm.Entries
	count, shards uint64
	confidence    float64
	independent   bool
}

func newReportCommand() *cobra.Command {
	f := reportFlags{format: "text"}
	cmd := &cobra.Command{
		Use:   "report [FILE...]",
		Short: "Merge result records into tables and plots",
		Long: `Report counts, for each field and size, the matrices that have a mate of each
kind of entries. It reads the records of cospec mates --format json from any
number of files, in any order, counts a duplicate once, and names missing shards.

Only --count reveals records missing after the last one. With --count or
--shards, missing records give exit status 3.`,
		Example: `  cospec report shard-*.jsonl --count 1e6 --plot census.svg
  cospec report size-*.jsonl --entries graph --format latex`,
		RunE: f.run,
	}
	flagtype.Choice(cmd, &f.format, "format", "output format", slices.Sorted(maps.Keys(report.Formats))...)
	cmd.Flags().StringVar(&f.plot, "plot", "", "also plot the tables in `FILE`.svg or .png")
	flagtype.Choice(cmd, &f.entries, "entries", "only the tables of this kind of mate", report.Classes[:]...)
	f.field.Declare(cmd, "", "only the records over this field `F`")
	cmd.Flags().Var(&f.limits.Timeout, "timeout", "time to set up --field (default: no limit)")
	cmd.Flags().Var(flagtype.Count(&f.count, math.MaxInt64), "count", "inputs that each run should have")
	cmd.Flags().Var(flagtype.Count(&f.shards, 1<<20), "shards", "shards that each run should have")
	cmd.Flags().BoolVar(&f.independent, "independent", false, "each file is a whole run on other inputs: add them up")
	cmd.Flags().Float64Var(&f.confidence, "confidence", 0.95, "`LEVEL` of the intervals")
	return cmd
}

func (f *reportFlags) run(cmd *cobra.Command, args []string) error {
	options, err := f.options(cmd)
	if err != nil {
		return err
	}
	census := report.New(options)
	if err := f.read(census, args); err != nil {
		return err
	}
	var classes []algorithm.Entries
	if f.entries != "" {
		classes = append(classes, f.entries)
	}
	merged := census.Report(f.confidence, classes...)
	written := string(report.Formats[f.format](merged))
	if f.format != formatJSON { // which has escapes of its own
		written = printable.Text(written)
	}
	if _, err := io.WriteString(cmd.OutOrStdout(), written); err != nil {
		return err
	}
	if f.format == "csv" || f.format == "json" { // they have no place for notes
		for _, note := range merged.Notes {
			text.Complain(cmd.ErrOrStderr(), note)
		}
	}
	if f.plot != "" && len(merged.Tables) > 0 {
		if err := merged.Plot(f.plot); err != nil {
			return err
		}
	}
	switch {
	case len(merged.Tables) == 0:
		return exit.Usagef("nothing to report: no record answers what was asked")
	case len(merged.Gaps) > 0 && (f.count > 0 || f.shards > 0):
		text.Complain(cmd.ErrOrStderr(), "the census is incomplete")
		return exit.Inconclusive
	}
	return nil
}

func (f *reportFlags) options(cmd *cobra.Command) (report.Options, error) {
	options := report.Options{Count: int64(f.count), Shards: int64(f.shards)}
	if !(f.confidence > 0 && f.confidence < 1) {
		return options, exit.Usagef("--confidence: give a number between 0 and 1, such as 0.95")
	}
	if err := draw.CheckPath(f.plot); f.plot != "" && err != nil {
		return options, exit.Usagef("--plot: %w", err)
	}
	if f.field.Name == "" {
		return options, nil
	}
	_, field, err := f.field.Open(cmd.Context(), &f.limits, isQuiet(cmd))
	options.Field = &field
	return options, err
}

func (f *reportFlags) read(census *report.Census, args []string) error {
	paths, err := inputs.CheckPaths(args)
	if err != nil {
		return err
	}
	for _, path := range paths {
		name, file, err := inputs.Open(path)
		if err != nil {
			return err
		}
		err = errors.Join(census.Read(record.NewReader(name, file)), file.Close())
		if errors.As(err, new(*record.LineError)) {
			return exit.Usage(err)
		} else if err != nil {
			return err
		}
		if f.independent {
			census.EndRun()
		}
	}
	return nil
}
