package main

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/fields"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/cmd/cospec/internal/run"
	"github.com/cospec/cospec/cmd/cospec/internal/searcher"
	"github.com/cospec/cospec/internal/draw"
	"github.com/cospec/cospec/internal/record"
)

// The values of --format that every command has.
const (
	formatText = "text"
	formatJSON = "json"
)

// searchFlags are the flags of cospec mates and cospec ds, which differ in those that they declare.
type searchFlags struct {
	graphs bool // set for cospec ds
	field  fields.Flags
	search algorithm.Options
	input  read.Options
	limits limits.Limits

	format        searcher.Format
	draw, out     string
	timings       bool
	shard         flagtype.Shard
	resume, retry bool
}

func declareArithmetic(cmd *cobra.Command, choice *algorithm.Arithmetic) {
	*choice = algorithm.ArithmeticAuto
	flagtype.Choice(cmd, choice, "arithmetic", "whose routines compute; the answers are the same",
		algorithm.ArithmeticAuto, algorithm.ArithmeticPARI)
}

// declareShared declares the flags for arithmetic, input, output and limits.
func (f *searchFlags) declareShared(cmd *cobra.Command) {
	declareArithmetic(cmd, &f.search.Arithmetic)
	inputs.DeclareFlags(cmd, &f.input)
	flags := cmd.Flags()
	f.format = searcher.Text
	flagtype.Choice(cmd, &f.format, "format", "the output",
		searcher.Text, searcher.JSON, searcher.GP, searcher.Sage, searcher.LaTeX, searcher.Graph6)
	flags.BoolVar(&f.search.Explain, "explain", false, "tell how each answer came about")
	flags.BoolVar(&f.timings, "timings", false, "add the time of each search")
	flags.StringVar(&f.draw, "draw", "", "draw the first input that has mates in `FILE`, .svg or .png")
	flags.StringVarP(&f.out, "out", "o", "", "write to `FILE`, whose extension sets the default format; never overwrites")
	flags.BoolVar(&f.resume, "resume", false, "skip the inputs that the JSON records in --out already answer")
	flags.BoolVar(&f.retry, "retry-timeouts", false, "resume, and search again where a record is inconclusive and need not be")
	flags.Var(&f.shard, "shard", "take the inputs whose index is I modulo N, counted from 0")
	f.limits.Declare(cmd)
}

// reconcile derives the defaults that depend on other flags, and refuses flags
// that do not go together.
func (f *searchFlags) reconcile(given func(flag string) bool) error {
	f.resume = f.resume || f.retry
	if f.out == "-" {
		f.out = ""
	}
	if implied, ok := searcher.FormatOfExtension[filepath.Ext(f.out)]; ok && !given("format") {
		f.format = implied
	} else if f.resume && !given("format") {
		f.format = searcher.JSON
	}
	if f.format == searcher.Graph6 && !given("entries") {
		f.search.Entries = algorithm.EntriesGraph
	}
	f.search.AnyField, f.search.GraphMatrix = f.field.IsAny(), f.input.Matrix

	switch {
	case f.resume && f.out == "":
		return errors.New("--resume and --retry-timeouts need --out FILE")
	case f.resume && f.format != searcher.JSON:
		return errors.New("only records can be resumed: use --format json")
	case f.format == searcher.Graph6 && f.search.Entries != algorithm.EntriesGraph:
		return errors.New("--format graph6 needs --entries graph")
	case f.search.Explain && f.format != searcher.Text && f.format != searcher.JSON:
		return errors.New("--explain needs --format text or json")
	case f.search.Prove && f.search.PrimeBound != 0:
		return errors.New("--prove and --prime-bound exclude each other")
	case !f.search.AnyField && slices.Contains([]algorithm.Method{algorithm.MethodRows, algorithm.MethodFrames, algorithm.MethodTwists}, f.search.Method):
		return errors.New("--method " + string(f.search.Method) + " searches all fields at once: add --field any, or use cospec ds")
	}
	if f.draw != "" {
		if err := draw.CheckPath(f.draw); err != nil {
			return err
		}
	}
	return f.search.Validate()
}

func (f *searchFlags) run(cmd *cobra.Command, args []string) error {
	ctx, quiet := cmd.Context(), isQuiet(cmd)
	if err := f.reconcile(cmd.Flags().Changed); err != nil {
		return exit.Usage(err)
	}
	stream, err := inputs.NewStream(args, f.input, f.shard)
	if err != nil {
		return err
	}
	f.limits.Claim()
	config := searcher.Config{
		Options: f.search, Limits: &f.limits, Format: f.format, Graphs: f.graphs, Timings: f.timings, KeepRecords: f.draw != "",
	}
	if config.Options.Field, config.Field, err = f.field.Open(ctx, &f.limits, quiet); err != nil {
		return err
	}
	stream.Options.Field = config.Options.Field

	drawing := picture{path: f.draw}
	b, err := run.Start(run.Config{
		Inputs: stream, Limits: &f.limits, Quiet: quiet, Out: f.out, Resume: f.resume,
		Terse: f.format == searcher.Graph6, Graphs: f.graphs,
		Observe: func(r *record.Record, in inputs.Input) { drawing.consider(r, in.Vertices...) },
	})
	if err != nil {
		return err
	}
	s := searcher.New(config, b.Meter)
	if f.resume {
		err = b.Replay(ctx, &s.Blank, s.Answer, f.retry)
	}
	if err == nil {
		err = b.AnswerInputs(ctx, s.Answer)
	}
	if err := b.Finish(err); err != nil {
		return err
	}
	if err := drawing.save(quiet); err != nil {
		return err
	}
	return b.ExitStatus()
}
