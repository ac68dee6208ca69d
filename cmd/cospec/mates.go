package main

import (
	"context"
	"errors"
	"math"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/internal/draw"
	"github.com/cospec/cospec/internal/record"
)

// The values of --format.
const (
	formatText   = "text"
	formatJSON   = "json"
	formatGP     = "gp"
	formatSage   = "sage"
	formatLaTeX  = "latex"
	formatGraph6 = "graph6"
)

var formatOfExtension = map[string]string{
	".json": formatJSON, ".jsonl": formatJSON, ".gp": formatGP, ".sage": formatSage, ".tex": formatLaTeX, ".g6": formatGraph6,
}

type matesFlags struct {
	field     fieldFlags
	search    algorithm.Options
	input     read.Options
	resources resourceFlags

	format, draw  string
	timings       bool
	shard         shard
	out           string
	resume, retry bool
}

func newMatesCommand() *cobra.Command {
	var f matesFlags
	cmd := &cobra.Command{
		Use:   "mates [FILE...]",
		Short: "Find the mates of every matrix or graph in the files",
		Long: `Find the mates of every matrix or graph in the files, or on standard input.
The format of the input is recognized from its content. Answers come in the
order of the inputs, and each says how far it is proved.`,
		Example: `  echo '[[0,1],[1,2]]' | cospec mates --field 'Q(sqrt2)'
  cospec mates --prove --explain matrix.txt
  cospec mates --field any --entries graph graphs.g6
  cospec mates --level 2 --generalized --entries graph graphs.g6
  nauty-geng 8 | cospec mates --entries graph --format graph6
  cospec mates --shard 0/4 --timeout 60s --out part0.jsonl --resume census.jsonl`,
		RunE: f.run,
	}
	cmd.Flags().SortFlags = false
	f.declareSearch(cmd)
	declareInputFlags(cmd, &f.input)
	f.declareOutput(cmd)
	f.resources.declare(cmd)
	cmd.Flags().Var(&f.resources.maxMemory, "max-memory", "memory for the whole run, such as 4G (default: 80% of what the process was given)")
	return cmd
}

func (f *matesFlags) declareSearch(cmd *cobra.Command) {
	o, flags := &f.search, cmd.Flags()
	o.Method, o.Entries = algorithm.MethodAuto, algorithm.EntriesRing
	f.field.declare(cmd, "Q", "the field `F` of the conjugators: a name such as 'Q(sqrt2,sqrt3)', a polynomial, or any")
	flags.BoolVar(&o.NoGRH, "no-grh", false, "with --field any, certify the class groups in place of assuming GRH")
	flags.BoolVar(&o.Prove, "prove", false, "factor as far as a complete answer needs")
	flags.Var(count[uint64]{&o.PrimeBound, math.MaxInt64}, "prime-bound", "search exactly the primes up to N and the ramified ones")
	flags.Var(count[uint64]{&o.Level, math.MaxInt64}, "level", "only conjugators whose level divides N; admits repeated eigenvalues")
	addChoice(cmd, &o.Entries, "entries", "keep the mates with these entries",
		algorithm.EntriesRing, algorithm.EntriesInteger, algorithm.EntriesSigned, algorithm.EntriesLoops, algorithm.EntriesGraph)
	flags.BoolVar(&o.Generalized, "generalized", false, "only conjugators that fix the all-ones vector")
	addChoice(cmd, &o.Method, "method", "the search", algorithm.MethodAuto, algorithm.MethodLattice, algorithm.MethodKrylov)
	flags.BoolVar(&o.CrossCheck, "cross-check", false, "run both methods, and fail if they differ")
}

func (f *matesFlags) declareOutput(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.format = formatText
	addChoice(cmd, &f.format, "format", "the output", formatText, formatJSON, formatGP, formatSage, formatLaTeX, formatGraph6)
	flags.BoolVar(&f.search.AllConjugators, "all-conjugators", false, "list every conjugator")
	flags.BoolVar(&f.search.Explain, "explain", false, "tell how each answer came about")
	flags.BoolVar(&f.timings, "timings", false, "add the time of each search")
	flags.StringVar(&f.draw, "draw", "", "draw the first input that has mates in `FILE`, .svg or .png")
	flags.StringVarP(&f.out, "out", "o", "", "write to `FILE`, whose extension sets the default format; never overwrites")
	flags.BoolVar(&f.resume, "resume", false, "skip the inputs that the JSON records in --out already answer")
	flags.BoolVar(&f.retry, "retry-timeouts", false, "resume, and search again where a record is a timeout or a failure")
	flags.Var(&f.shard, "shard", "take the inputs whose index is I modulo N, counted from 0")
}

// reconcile derives the defaults that depend on other flags, and refuses flags
// that do not go together.
func (f *matesFlags) reconcile(given func(flag string) bool) error {
	f.resume = f.resume || f.retry
	if f.out == "-" {
		f.out = ""
	}
	if implied, ok := formatOfExtension[filepath.Ext(f.out)]; ok && !given("format") {
		f.format = implied
	} else if f.resume && !given("format") {
		f.format = formatJSON
	}
	if f.format == formatGraph6 && !given("entries") {
		f.search.Entries = algorithm.EntriesGraph
	}
	f.search.AnyField, f.search.GraphMatrix = f.field.isAny(), f.input.Matrix

	switch {
	case f.resume && f.out == "":
		return errors.New("--resume and --retry-timeouts need --out FILE")
	case f.resume && f.format != formatJSON:
		return errors.New("only records can be resumed: use --format json")
	case f.format == formatGraph6 && f.search.Entries != algorithm.EntriesGraph:
		return errors.New("--format graph6 needs --entries graph")
	case f.search.Explain && f.format != formatText && f.format != formatJSON:
		return errors.New("--explain needs --format text or json")
	case f.search.Prove && f.search.PrimeBound != 0:
		return errors.New("--prove and --prime-bound exclude each other")
	case f.draw != "":
		return draw.CheckPath(f.draw)
	}
	return nil
}

func (f *matesFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.reconcile(cmd.Flags().Changed); err != nil {
		return usageError{err}
	}
	inputs, err := newInputStream(args, f.input, f.shard)
	if err != nil {
		return err
	}
	f.resources.claim()
	search, err := f.newSearcher(cmd.Context())
	if err != nil {
		return err
	}
	inputs.options.Field = search.options.Field
	b, err := startBatch(inputs, f.resources.jobs, isQuiet(cmd), f.out, f.resume)
	if err != nil {
		return err
	}
	b.terse = f.format == formatGraph6
	b.picture.path, search.meter = f.draw, b.meter
	if f.resume {
		err = resume(cmd.Context(), b, search, f.retry)
	}
	if err == nil {
		err = b.answerInputs(cmd.Context(), search.answer)
	}
	return b.finish(err)
}

func (f *matesFlags) newSearcher(ctx context.Context) (*searcher, error) {
	s := &searcher{options: f.search, resources: f.resources, format: f.format, keepRecords: f.draw != ""}
	s.blank = record.Record{Schema: record.Schema, Settings: record.NewSettings(f.search)}
	s.blank.Settings.Timings = f.timings
	var err error
	if s.options.Field, s.blank.Field, err = f.field.open(ctx); err != nil {
		return nil, err
	}
	if err := s.options.Validate(); err != nil {
		return nil, usageError{err}
	}
	return s, nil
}
