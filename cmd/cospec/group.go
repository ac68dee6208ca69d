package main

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/group"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
)

func newGroupCommand() *cobra.Command {
	var (
		job    group.Job
		input  read.Options
		format = formatText
	)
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
			job.Quiet, job.Options.GraphMatrix = isQuiet(cmd), input.Matrix
			extension := filepath.Ext(job.Out)
			job.JSON = format == formatJSON || !cmd.Flags().Changed("format") && (extension == ".json" || extension == ".jsonl")
			if job.Out == "-" {
				job.Out = ""
			}
			stream, err := inputs.NewStream(args, input, flagtype.Shard{})
			if err != nil {
				return err
			}
			return job.Run(cmd.Context(), stream)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&job.Options.Generalized, "generalized", false, "the generalized spectrum: that of the matrix M, and that of M + J")
	flags.BoolVar(&job.Options.Distinct, "distinct", false, "keep only the first of isomorphic graphs; under --matrix seidel, up to switching")
	inputs.DeclareFlags(cmd, &input)
	flagtype.Choice(cmd, &format, "format", "the output; the first two are the same", formatText, "graph6", formatJSON)
	flags.StringVarP(&job.Out, "out", "o", "", "write to `FILE`, whose extension sets the default format; never overwrites")
	job.Limits.Declare(cmd)
	flags.Lookup("timeout").Usage = "time for the whole run, such as 60s (default: no limit)"
	return cmd
}
