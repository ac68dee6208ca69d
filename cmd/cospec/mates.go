package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/searcher"
)

func newMatesCommand() *cobra.Command {
	j := new(searcher.Job)
	cmd := &cobra.Command{
		Use:   "mates [FILE...]",
		Short: "Find the mates of every matrix or graph in the files",
		Long: `Find the mates of every matrix or graph in the files, or on standard input.
The format of the input is recognized from its content. Answers come in the
order of the inputs, and each says how far it is proved.

To ask whether a graph is determined by its spectrum, use cospec ds.`,
		Example: `  echo '[[0,1],[1,2]]' | cospec mates --field 'Q(sqrt2)'
  cospec mates --prove --explain matrix.txt
  cospec mates --field any --entries signed matrix.txt
  cospec mates --level 2 --generalized --entries graph graphs.g6
  nauty-geng 8 | cospec mates --matrix seidel --entries graph --no-count
  cospec mates --shard 0/4 --timeout 60s --out part0.jsonl --resume census.jsonl`,
	}
	o, flags := &j.Options, cmd.Flags()
	flags.SortFlags = false
	o.Method, o.Entries = algorithm.MethodAuto, algorithm.EntriesRing
	j.Field.Declare(cmd, "Q", "the field `F` of the conjugators: a name such as 'Q(sqrt2,sqrt3)', a polynomial, or any")
	flags.BoolVar(&o.NoGRH, "no-grh", false, "with --field any, certify the class groups in place of assuming GRH")
	flags.BoolVar(&o.Prove, "prove", false, "factor as far as a complete answer needs")
	flags.Var(flagtype.Count(&o.PrimeBound, math.MaxInt64), "prime-bound", "search exactly the primes up to N and the ramified ones")
	flags.Var(flagtype.Count(&o.Level, math.MaxInt64), "level", "only conjugators whose level divides N; admits repeated eigenvalues")
	flagtype.Choice(cmd, &o.Entries, "entries", "keep the mates with these entries",
		algorithm.EntriesRing, algorithm.EntriesInteger, algorithm.EntriesSigned, algorithm.EntriesLoops, algorithm.EntriesGraph)
	flags.BoolVar(&o.Generalized, "generalized", false, "only conjugators that fix the all-ones vector")
	flags.BoolVar(&o.NoCount, "no-count", false, "do not count the conjugators, and so skip those that --entries would drop")
	flags.BoolVar(&o.AllConjugators, "all-conjugators", false, "list every conjugator")
	flagtype.Choice(cmd, &o.Method, "method", "the search; the last three need --field any",
		algorithm.MethodAuto, algorithm.MethodLattice, algorithm.MethodKrylov, algorithm.MethodRows, algorithm.MethodFrames, algorithm.MethodTwists)
	flags.BoolVar(&o.CrossCheck, "cross-check", false, "run two methods, and fail if they differ")
	declareSearch(cmd, j)
	return cmd
}
