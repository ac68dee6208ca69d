package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/searcher"
	"github.com/cospec/cospec/internal/draw"
)

func declareArithmetic(cmd *cobra.Command, choice *algorithm.Arithmetic) {
	*choice = algorithm.ArithmeticAuto
	flagtype.Choice(cmd, choice, "arithmetic", "whose routines compute; the answers are the same",
		algorithm.ArithmeticAuto, algorithm.ArithmeticPARI)
}

// declareSearch gives cospec mates or cospec ds its work, and the flags for arithmetic,
// input, output and limits.
func declareSearch(cmd *cobra.Command, j *searcher.Job) {
	declareArithmetic(cmd, &j.Options.Arithmetic)
	inputs.DeclareFlags(cmd, &j.Input)
	flags := cmd.Flags()
	j.DeclareFormat(cmd, "the output", flagtype.JSON, flagtype.GP, flagtype.Sage, flagtype.LaTeX, flagtype.Graph6)
	flags.BoolVar(&j.Options.Explain, "explain", false, "tell how each answer came about")
	flags.BoolVar(&j.Timings, "timings", false, "add the time of each search")
	flags.StringVar(&j.Draw, "draw", "", "draw the first input that has mates in `FILE`, .svg or .png")
	j.DeclareOut(cmd)
	flags.BoolVar(&j.Resume, "resume", false, "skip the inputs that the JSON records in --out already answer")
	flags.BoolVar(&j.Retry, "retry-timeouts", false, "resume, and search again where a record is inconclusive and need not be")
	flags.Var(&j.Shard, "shard", "take the inputs whose index is I modulo N, counted from 0")
	j.Limits.Declare(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := reconcile(cmd, j); err != nil {
			return exit.Usage(err)
		}
		return j.Answer(cmd.Context(), args, j.Search)
	}
}

// reconcile derives the defaults that depend on other flags, and refuses flags
// that do not go together.
func reconcile(cmd *cobra.Command, j *searcher.Job) error {
	j.Quiet, j.Resume = isQuiet(cmd), j.Resume || j.Retry
	j.Settle(cmd)
	o := &j.Options
	if j.Format == flagtype.Graph6 && !cmd.Flags().Changed("entries") {
		o.Entries = algorithm.EntriesGraph
	}
	o.AnyField, o.GraphMatrix = j.Field.IsAny(), j.Input.Matrix

	switch {
	case j.Resume && j.Out == "":
		return errors.New("--resume and --retry-timeouts need --out FILE")
	case j.Resume && j.Format != flagtype.JSON:
		return errors.New("only records can be resumed: use --format json")
	case j.Format == flagtype.Graph6 && o.Entries != algorithm.EntriesGraph:
		return errors.New("--format graph6 needs --entries graph")
	case o.Explain && j.Format != flagtype.Text && j.Format != flagtype.JSON:
		return errors.New("--explain needs --format text or json")
	case o.Prove && o.PrimeBound != 0:
		return errors.New("--prove and --prime-bound exclude each other")
	case !o.AnyField && (algorithm.Options{Method: o.Method}).Validate() != nil:
		return errors.New("--method " + string(o.Method) + " searches all fields at once: add --field any, or use cospec ds")
	}
	if err := draw.CheckPath(j.Draw); j.Draw != "" && err != nil {
		return err
	}
	return o.Validate()
}
