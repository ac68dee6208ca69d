package main

import (
	"bufio"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/sample"
)

type sampleFlags struct {
	ensemble, format string
	size, maxSize    int
	count, seed      uint64
}

func newSampleCommand() *cobra.Command {
	f := sampleFlags{format: "json", maxSize: 1000, count: 1}
	cmd := &cobra.Command{
		Use:   "sample --size N",
		Short: "Write seeded random matrices",
		Long: `Sample writes random symmetric matrices with independent uniform entries:

  uniform:LO:HI  integers from LO to HI
  signed         -1, 0 and 1
  loops          0 and 1
  simple         0 and 1 with a zero diagonal: simple graphs

Matrix i depends only on the ensemble, the size, the seed and i, on every
platform, so a larger --count extends a smaller one.`,
		Example: `  cospec sample --ensemble signed --size 8 --count 1000 --seed 1 |
    cospec mates --format json | cospec report`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	cmd.Flags().StringVar(&f.ensemble, "ensemble", "uniform:-100:100", "`NAME` of the distribution")
	flagtype.Completions(cmd, "ensemble", "uniform:-100:100", "signed", "loops", "simple")
	cmd.Flags().Var(flagtype.Count(&f.size, math.MaxInt32), "size", "rows of each matrix")
	cmd.Flags().Var(flagtype.Count(&f.count, math.MaxInt64), "count", "number of matrices")
	cmd.Flags().Uint64Var(&f.seed, "seed", 0, "the seed `S`, from 0 to 2^64 - 1")
	cmd.Flags().Var(flagtype.Count(&f.maxSize, 1<<15), "max-size", "refuse a larger size")
	flagtype.Choice(cmd, &f.format, "format", "output format", "json", "text", "graph6")
	cobra.CheckErr(cmd.MarkFlagRequired("size"))
	return cmd
}

func (f *sampleFlags) run(cmd *cobra.Command) error {
	ensemble, err := sample.ParseEnsemble(f.ensemble)
	switch {
	case err != nil:
		return exit.Usage(err)
	case f.size > f.maxSize:
		return exit.Usagef("size %d is over the limit of %d; --max-size raises it", f.size, f.maxSize)
	case f.format == "graph6" && !ensemble.ZeroDiagonal:
		return exit.Usagef("--format graph6 needs --ensemble simple")
	}
	write := map[string]func([]byte, [][]int64) []byte{
		"json": sample.AppendLine, "text": sample.AppendTable, "graph6": sample.AppendGraph6,
	}[f.format]
	out := bufio.NewWriterSize(cmd.OutOrStdout(), 1<<16)
	var text []byte
	for index := uint64(0); index < f.count && cmd.Context().Err() == nil; index++ {
		text = write(text[:0], ensemble.Matrix(f.size, f.seed, index))
		if _, err := out.Write(text); err != nil {
			return fmt.Errorf("writing matrix %d: %w", index, err)
		}
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return cmd.Context().Err()
}
