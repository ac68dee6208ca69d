package main

import (
	"github.com/spf13/cobra"

	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/verify"
)

func newVerifyCommand() *cobra.Command {
	j := new(verify.Job)
	cmd := &cobra.Command{
		Use:   "verify [FILE...]",
		Short: "Recheck result records exactly",
		Long: `Recheck every mate in the records of cospec mates or cospec ds --format json, in
exact arithmetic that shares no code with the search. A wrong record is named,
and gives exit status 1.

This shows that the mates listed are true. It does not show that a list is
complete: for evidence of that, search with --cross-check.`,
		Example: `  cospec mates --format json matrices.txt | cospec verify
  cospec verify shard-*.jsonl`,
		RunE: runJob(&j.Quiet, j.Run),
	}
	j.Field.Declare(cmd, "", "insist that the records are over the field `F`, with the same polynomial")
	j.Output.DeclareFormat(cmd, "the output", flagtype.JSON)
	j.Limits.Declare(cmd)
	return cmd
}
