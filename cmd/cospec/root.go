package main

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/settings"
)

// version is set by the linker in a release.
var version string

// commands lists the subcommands, each built in a file of its own. A command
// declares plain flags (package flagtype has the types), which the environment and the
// config file fill in before its RunE starts. It stops when cmd.Context() does,
// and chooses its exit status by its error: see package exit.
func commands() []*cobra.Command {
	return []*cobra.Command{
		newDSCommand(),
		newRealizeCommand(),
		newGroupCommand(),
		newMatesCommand(),
		newCertifyCommand(),
		newCompareCommand(),
		newVerifyCommand(),
		newSampleCommand(),
		newReportCommand(),
	}
}

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	var showVersion bool
	root := &cobra.Command{
		Use:   "cospec",
		Short: "Find the cospectral mates of a graph or a symmetric matrix",
		Long: `cospec finds the cospectral mates of a symmetric integer matrix X: the integral
matrices Y = QᵀXQ with Q orthogonal over a totally real number field, up to
signed permutations. For a graph, cospec ds tells whether it is determined by
its spectrum.

Settings come from flags, then from variables such as COSPEC_PRIME_BOUND, then
from the config file.

Exit status: 0 every input is answered; 1 failure of the program, of I/O or of
a check; 2 bad usage or bad input; 3 some answer is inconclusive; 130 interrupt.`,
		Example: `  echo 'IheA@GUAo' | cospec ds
  nauty-geng 8 | cospec ds --format graph6
  echo '[[0,1],[1,2]]' | cospec mates --field 'Q(sqrt2)'
  cospec compare a.txt b.txt`,
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if showVersion {
				return printVersion(cmd)
			}
			return cmd.Help()
		},
	}
	root.Flags().BoolVar(&showVersion, "version", false, "print the version, PARI's version and the back end")
	root.PersistentFlags().BoolP("quiet", "q", false, "no progress and no summary")
	root.PersistentFlags().String("config", "", "config `FILE` (default ~/.config/cospec/config.yaml, .toml or .json)")
	root.AddCommand(commands()...)
	return root
}

// execute runs one command line. Whatever fails before the command starts is bad usage.
func execute(ctx context.Context, args []string) error {
	root, started := newRootCommand(), false
	root.SetArgs(protectSpectrum(root, args))
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if cmd.Parent() == root && cmd.RunE != nil {
			if err := settings.Apply(cmd); err != nil {
				return err
			}
		}
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && cmd.Name() == "ds" && newMatesCommand().Flag(unknown.GetSpecifiedName()) != nil {
			return fmt.Errorf("%w; ds finds all graphs over all fields, and cospec mates has that flag", err)
		}
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	err := root.ExecuteContext(ctx)
	if err != nil && !started {
		return exit.Usage(err)
	}
	return err
}

func printVersion(cmd *cobra.Command) error {
	own := version
	if info, ok := debug.ReadBuildInfo(); ok && own == "" {
		own = info.Main.Version
	}
	if _, err := fmt.Fprintln(cmd.OutOrStdout(), "cospec", own); err != nil {
		return err
	}
	backend, pari, err := algorithm.Backend(cmd.Context())
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "PARI %s, %s back end\n", pari, backend)
	return err
}

// isQuiet reports whether progress and summaries are turned off.
func isQuiet(cmd *cobra.Command) bool {
	quiet, _ := cmd.Flags().GetBool("quiet")
	return quiet
}

// runJob is the RunE of a command that only hands its arguments to a job.
func runJob(quiet *bool, run func(context.Context, []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		*quiet = isQuiet(cmd)
		return run(cmd.Context(), args)
	}
}
