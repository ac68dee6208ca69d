package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/cmd/cospec/internal/certify"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
)

func newCertifyCommand() *cobra.Command {
	j := new(certify.Job)
	cmd := &cobra.Command{
		Use:   "certify [FILE...]",
		Short: "Rule out mates by the discriminant alone",
		Long: `Apply the sufficient condition to every matrix or graph, without a search. A
prime can divide the level of a conjugator only if the square of a prime ideal
above it divides Δ = det φ′(X). If there is none, there are no mates. Otherwise
the verdict is "undecided", with the primes that stand in the way.

Factoring takes a small, fixed effort, and what it leaves is reported.`,
		Example: `  echo '[[0,1],[1,1]]' | cospec certify
  cospec certify --field 'Q(sqrt5)' --format json matrices.txt`,
		RunE: runJob(&j.Quiet, j.Run),
	}
	cmd.Flags().SortFlags = false
	j.Field.Declare(cmd, "Q", "the field `F`: a name such as 'Q(sqrt2,sqrt3)', or a polynomial")
	cmd.Flags().BoolVar(&j.Options.Prove, "prove", false, "factor as far as a verdict needs")
	cmd.Flags().Var(flagtype.Count(&j.Options.PrimeBound, math.MaxInt64), "prime-bound", "factor only by trial division up to N")
	inputs.DeclareFlags(cmd, &j.Input)
	j.DeclareFormat(cmd, "the output", flagtype.JSON)
	declareArithmetic(cmd, &j.Options.Arithmetic)
	j.Limits.Declare(cmd)
	return cmd
}
