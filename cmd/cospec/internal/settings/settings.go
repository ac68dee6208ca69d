// Package settings fills in the flags that the command line left out, from
// COSPEC_* variables and then from a config file.
package settings

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// setting is the text for a flag, and its origin for messages.
type setting struct{ value, origin string }

// source holds the settings of one strength, by flag.
type source map[string]setting

// Apply sets the flags of cmd that are not set yet.
func Apply(cmd *cobra.Command) error {
	flags := cmd.Flags()
	if err := apply(flags, fromEnvironment(flags)); err != nil {
		return err
	}
	path := configPath(flags)
	if path == "" {
		return nil
	}
	own, general, err := fromConfig(cmd, path)
	if err != nil {
		return err
	}
	if err := apply(flags, own); err != nil {
		return err
	}
	return apply(flags, general)
}

// apply sets what the stronger sources, which are applied already, leave open.
func apply(flags *pflag.FlagSet, settings source) error {
	maps.DeleteFunc(settings, func(name string, s setting) bool {
		return flags.Changed(name) || isOverruled(flags, name, s.value)
	})
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		if err := flags.Set(name, settings[name].value); err != nil {
			return fmt.Errorf("%s: %w", settings[name].origin, err)
		}
	}
	return nil
}

func fromEnvironment(flags *pflag.FlagSet) source {
	found := source{}
	flags.VisitAll(func(flag *pflag.Flag) {
		variable := "COSPEC_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if value := os.Getenv(variable); value != "" && flag.Name != "help" {
			found[flag.Name] = setting{value, variable}
		}
	})
	return found
}
