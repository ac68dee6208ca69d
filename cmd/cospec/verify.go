package main

import (
	"github.com/spf13/cobra"

	"github.com/cospec/cospec/cmd/cospec/internal/fields"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/verify"
	"github.com/cospec/cospec/internal/record"
)

type verifyFlags struct {
	field  fields.Flags
	limits limits.Limits
	format string
}

func newVerifyCommand() *cobra.Command {
	f := verifyFlags{format: formatText}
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
		RunE: f.run,
	}
	f.field.Declare(cmd, "", "insist that the records are over the field `F`, with the same polynomial")
	flagtype.Choice(cmd, &f.format, "format", "the output", formatText, formatJSON)
	f.limits.Declare(cmd)
	return cmd
}

func (f *verifyFlags) run(cmd *cobra.Command, args []string) error {
	paths, err := inputs.CheckPaths(args)
	if err != nil {
		return err
	}
	f.limits.Claim()
	v := verify.Verifier{Fields: &f.field, Limits: &f.limits, Quiet: isQuiet(cmd)}
	if f.field.Name != "" {
		if _, v.Expected, err = f.field.Open(cmd.Context(), &f.limits, isQuiet(cmd)); err != nil {
			return err
		}
	}
	total, err := v.Files(cmd.Context(), paths)
	if err != nil {
		return err
	}
	line := []byte(total.String())
	if f.format == formatJSON {
		line = record.AppendJSON(nil, total)
	}
	if _, err := cmd.OutOrStdout().Write(append(line, '\n')); err != nil {
		return err
	}
	return total.ExitStatus()
}
