package main

import (
	"github.com/spf13/cobra"

	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/group"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
)

func newGroupCommand() *cobra.Command {
	j := new(group.Job)
	cmd := &cobra.Command{
		Use:   "group [FILE...]",
		Short: "Sort the given graphs into classes of equal spectrum",
		Long: `Sort the graphs in the files, or on standard input, by exact spectrum, and write
each class of two or more on one line, as graph6 strings between spaces.

Graphs keep their labelling and their order. Isomorphic or repeated inputs are
cospectral, so they form a class unless --distinct is given. What does not fit
in --max-memory goes to a temporary file in $TMPDIR.`,
		Example: `  nauty-geng 9 | cospec group
  nauty-gentreeg 17 | cospec group --matrix distance
  cospec group --generalized --distinct --format json a.g6 b.dot`,
		RunE: func(cmd *cobra.Command, args []string) error {
			j.Quiet = isQuiet(cmd)
			j.Settle(cmd)
			return j.Run(cmd.Context(), args)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&j.Options.Generalized, "generalized", false, "the generalized spectrum: that of the matrix M, and that of M + J")
	flags.BoolVar(&j.Options.Distinct, "distinct", false, "keep only the first of isomorphic graphs; under --matrix seidel, up to switching")
	inputs.DeclareFlags(cmd, &j.Input)
	j.DeclareFormat(cmd, "the output; the first two are the same", flagtype.Graph6, flagtype.JSON)
	j.DeclareOut(cmd)
	j.Limits.Declare(cmd)
	flags.Lookup("timeout").Usage = "time for the whole run, such as 60s (default: no limit)"
	return cmd
}
