package main

import (
	"maps"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/cmd/cospec/internal/census"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/internal/report"
)

func newReportCommand() *cobra.Command {
	j := &census.Job{Format: "text"}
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
		RunE: runJob(&j.Quiet, j.Run),
	}
	flagtype.Choice(cmd, &j.Format, "format", "output format", slices.Sorted(maps.Keys(report.Formats))...)
	cmd.Flags().StringVar(&j.Plot, "plot", "", "also plot the tables in `FILE`.svg or .png")
	flagtype.Choice(cmd, &j.Entries, "entries", "only the tables of this kind of mate", report.Classes[:]...)
	j.Field.Declare(cmd, "", "only the records over this field `F`")
	cmd.Flags().Var(&j.Limits.Timeout, "timeout", "time to set up --field (default: no limit)")
	cmd.Flags().Var(flagtype.Count(&j.Count, math.MaxInt64), "count", "inputs that each run should have")
	cmd.Flags().Var(flagtype.Count(&j.Shards, 1<<20), "shards", "shards that each run should have")
	cmd.Flags().BoolVar(&j.Independent, "independent", false, "each file is a whole run on other inputs: add them up")
	cmd.Flags().Float64Var(&j.Confidence, "confidence", 0.95, "`LEVEL` of the intervals")
	return cmd
}
