package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/searcher"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/record"
)

func newDSCommand() *cobra.Command {
	j := new(searcher.Job)
	j.Graphs, j.Field.Name = true, record.AnyField
	cmd := &cobra.Command{
		Use:   "ds [FILE...]",
		Short: "Tell whether each graph is determined by its spectrum",
		Long: `Tell whether each graph in the files, or on standard input, is determined by
its spectrum, and list every other graph that has it: up to isomorphism, and
under --matrix seidel up to switching too.

A graph that is out of reach gets what could be proved, and exit status 3. The
records of --format json are those of cospec mates --field any --entries graph.`,
		Example: `  echo 'IheA@GUAo' | cospec ds
  cospec ds --matrix laplacian --draw mates.svg graph.dot
  cospec ds --generalized --timeout 60s graphs.g6
  nauty-geng 8 | cospec ds --format graph6`,
		Args: refuseGraphs,
	}
	o, flags := &j.Options, cmd.Flags()
	flags.SortFlags = false
	o.Method, o.Entries = algorithm.MethodAuto, algorithm.EntriesGraph
	flags.BoolVar(&o.Generalized, "generalized", false, "the generalized spectrum: that of the matrix M, and that of M + J")
	flags.BoolVar(&o.NoGRH, "no-grh", false, "never assume the generalized Riemann hypothesis, whatever that costs")
	flagtype.Choice(cmd, &o.Method, "method", "the search; the last two are the same",
		algorithm.MethodAuto, algorithm.MethodRows, algorithm.MethodFrames, algorithm.MethodTwists)
	flags.BoolVar(&o.CrossCheck, "cross-check", false, "run two methods wherever two apply, and fail if they differ")
	declareSearch(cmd, j)
	return cmd
}

// refuseGraphs helps a user who gives a graph in place of its file, as realize takes a spectrum.
func refuseGraphs(_ *cobra.Command, args []string) error {
	for _, arg := range args {
		if _, isGraph := graphs.Graph6Order(arg); isGraph {
			if _, err := os.Stat(arg); errors.Is(err, fs.ErrNotExist) {
				return fmt.Errorf("%s: no such file; a graph in graph6 goes to standard input: echo '%[1]s' | cospec ds", arg)
			}
		}
	}
	return nil
}
