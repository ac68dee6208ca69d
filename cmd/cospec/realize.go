package main

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/cmd/cospec/internal/realize"
	"github.com/cospec/cospec/internal/draw"
)

type realizeFlags struct {
	realize.Job
	merge bool
}

func newRealizeCommand() *cobra.Command {
	f := &realizeFlags{Job: realize.Job{Matrix: algorithm.Adjacency, MaxSize: read.DefaultMaxSize}}
	cmd := &cobra.Command{
		Use:   "realize SPECTRUM",
		Short: "Find every graph with a given spectrum",
		Long: `Find every graph with a given spectrum, up to isomorphism, and under --matrix
seidel up to switching too. That there is none is an answer, with exit status 0.

SPECTRUM is a polynomial, eigenvalues with their multiplicities, or the
parameters of a strongly regular graph. Unicode and pasted LaTeX are read.

With --out FILE.json the file is kept up to date, and --resume goes on from it
after a stop or a kill. With --merge the arguments are such files.`,
		Example: `  cospec realize '(x-3)(x-1)^5(x+2)^4'
  cospec realize '3 sqrt5^3 1^5 0^4 -2^4 -sqrt5^3'
  cospec realize 'srg(16,6,2,2)' --format graph6 --draw both.svg
  cospec realize 'srg(36,14,4,6)' --shard 0/100 --out part-0.json --resume
  cospec realize --merge part-*.json`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flagtype.Choice(cmd, &f.Matrix, "matrix", "the matrix that has the spectrum",
		algorithm.Adjacency, algorithm.Laplacian, algorithm.Signless, algorithm.Seidel, algorithm.Distance)
	declareArithmetic(cmd, &f.Arithmetic)
	flags.Var(flagtype.Count(&f.MaxSize, math.MaxInt32), "max-size", "refuse a spectrum with more eigenvalues")
	f.DeclareFormat(cmd, "the output", flagtype.JSON, flagtype.Graph6)
	flags.StringVar(&f.Draw, "draw", "", "draw the graphs in `FILE`, .svg or .png")
	f.DeclareOut(cmd)
	flags.BoolVar(&f.Resume, "resume", false, "go on from the JSON answer in --out")
	flags.Var(&f.Shard, "shard", "search part I of N, counted from 0")
	flags.BoolVar(&f.merge, "merge", false, "join the JSON answers of shards in the given files")
	f.Limits.Declare(cmd)
	flags.Lookup("timeout").Usage = "time for the search, such as 60s (default: no limit)"
	return cmd
}

func (f *realizeFlags) run(cmd *cobra.Command, args []string) error {
	f.Quiet = isQuiet(cmd)
	f.Settle(cmd)
	if err := f.reconcile(args); err != nil {
		return exit.Usage(err)
	}
	if f.merge {
		return f.Merge(cmd.Context(), args)
	}
	for i, arg := range args {
		args[i] = strings.TrimSpace(arg)
	}
	return f.Search(cmd.Context(), strings.Join(args, " "))
}

func (f *realizeFlags) reconcile(args []string) error {
	switch {
	case f.merge && (f.Resume || f.Shard.Count > 0):
		return errors.New("--merge takes neither --shard nor --resume")
	case !f.merge && len(args) == 0:
		return errors.New("give a spectrum, such as '3 1^5 -2^4', '(x-3)(x-1)^5(x+2)^4' or 'srg(10,3,0,1)'")
	case f.Resume && f.Out == "":
		return errors.New("--resume needs --out FILE")
	case f.Resume && f.Format != flagtype.JSON:
		return errors.New("only --format json can be resumed")
	case f.Draw != "":
		return draw.CheckPath(f.Draw)
	}
	return nil
}

// protectSpectrum puts a space before each argument of cospec realize that starts with a
// minus sign and is no flag, such as -2^4 or -sqrt5, so that it is not taken for one.
func protectSpectrum(root *cobra.Command, args []string) []string {
	at := slices.Index(args, "realize")
	if at < 0 {
		return args
	}
	cmd, _, err := root.Find(args[:at+1])
	if err != nil || cmd.Name() != "realize" {
		return args
	}
	args = slices.Clone(args)
	for i := at + 1; i < len(args) && args[i] != "--"; i++ {
		name, dashed := strings.CutPrefix(args[i], "-")
		if !dashed || name == "" {
			continue
		}
		flag := cmd.Flag(strings.TrimPrefix(name, "-"))
		if len(name) == 1 {
			flag = cmd.Flags().ShorthandLookup(name)
		}
		switch {
		case flag != nil && flag.NoOptDefVal == "":
			i++ // its value
		case !strings.ContainsRune("-hjoq", rune(name[0])) && strings.ContainsFunc(name, func(c rune) bool { return !unicode.IsLetter(c) }):
			args[i] = " " + args[i]
		}
	}
	return args
}
