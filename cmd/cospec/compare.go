package main

import (
	"github.com/spf13/cobra"

	"github.com/cospec/cospec/cmd/cospec/internal/compare"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
)

func newCompareCommand() *cobra.Command {
	j := new(compare.Job)
	cmd := &cobra.Command{
		Use:   "compare A B",
		Short: "Tell whether two matrices are equivalent, cospectral, and cospectral over a field",
		Long: `Compare the matrices or graphs in the files A and B; "-" is standard input.
If they are cospectral over the field, give an orthogonal Q with QᵀAQ = B.

A "no" is an answer, with exit status 0. With a repeated eigenvalue the last
question may stay open, with exit status 3.`,
		Example: `  cospec compare --field 'Q(sqrt2)' a.txt b.txt
  cospec compare --matrix laplacian a.g6 b.g6`,
		Args: cobra.ExactArgs(2),
		RunE: runJob(&j.Quiet, j.Run),
	}
	cmd.Flags().SortFlags = false
	j.Field.Declare(cmd, "Q", "the field `F` of the conjugators: a name such as 'Q(sqrt2,sqrt3)', a polynomial, or any")
	declareArithmetic(cmd, &j.Options.Arithmetic)
	inputs.DeclareFlags(cmd, &j.Input)
	j.Output.DeclareFormat(cmd, "the output", flagtype.JSON)
	cmd.Flags().Var(&j.Limits.Timeout, "timeout", "time limit, such as 60s (default: no limit)")
	j.Limits.DeclareMemory(cmd)
	return cmd
}
