// Package settings fills in the flags that the command line left out, from
// COSPEC_* variables and then from a config file.
package settings

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"
)

// rivals are flags that exclude each other. One from a stronger source silences
// the other, so that --prime-bound overrides "prove: true" in the config file.
var rivals = map[string]string{"prove": "prime-bound", "prime-bound": "prove"}

// setting is the text for a flag, and its origin for messages.
type setting struct{ value, origin string }

// Apply sets the flags of cmd that are not set yet.
func Apply(cmd *cobra.Command) error {
	if err := apply(cmd.Flags(), fromEnvironment(cmd.Flags())); err != nil {
		return err
	}
	path := configPath(cmd.Flags())
	if path == "" {
		return nil
	}
	config, err := fromConfig(cmd, path)
	if err != nil {
		return err
	}
	return apply(cmd.Flags(), config)
}

func apply(flags *pflag.FlagSet, source map[string]setting) error {
	maps.DeleteFunc(source, func(name string, _ setting) bool {
		return flags.Changed(name) || flags.Changed(rivals[name])
	})
	for _, name := range slices.Sorted(maps.Keys(source)) {
		if err := flags.Set(name, source[name].value); err != nil {
			return fmt.Errorf("%s: %w", source[name].origin, err)
		}
	}
	return nil
}

func fromEnvironment(flags *pflag.FlagSet) map[string]setting {
	found := map[string]setting{}
	flags.VisitAll(func(flag *pflag.Flag) {
		variable := "COSPEC_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if value := os.Getenv(variable); value != "" && flag.Name != "help" {
			found[flag.Name] = setting{value, variable}
		}
	})
	return found
}

// configPath returns "" when there is no config file, as for a user without a home.
func configPath(flags *pflag.FlagSet) string {
	if path, _ := flags.GetString("config"); path != "" {
		return path
	}
	folder, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	for _, name := range []string{"config.yaml", "config.yml", "config.toml", "config.json"} {
		path := filepath.Join(folder, "cospec", name)
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return ""
}

// fromConfig checks every key of the file, and returns those that concern cmd.
// A key under the name of a command beats the same key at the top.
func fromConfig(cmd *cobra.Command, path string) (map[string]setting, error) {
	config := viper.New()
	config.SetConfigFile(path)
	if !slices.Contains([]string{".toml", ".json"}, filepath.Ext(path)) {
		config.SetConfigType("yaml")
	}
	if err := config.ReadInConfig(); err != nil {
		return nil, fmt.Errorf("config file %s: %w", path, err)
	}
	known := knownKeys(cmd.Root())
	general, own := map[string]setting{}, map[string]setting{}
	for _, key := range slices.Sorted(slices.Values(config.AllKeys())) {
		name := strings.ReplaceAll(key, "_", "-")
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("config file %s: unknown key %q%s", path, key, suggestion(name, known))
		}
		s := setting{config.GetString(key), fmt.Sprintf("config file %s, key %q", path, key)}
		if s.value == "" {
			return nil, fmt.Errorf("%s: give a single value", s.origin)
		}
		if flag, ok := strings.CutPrefix(name, cmd.Name()+"."); ok {
			own[flag] = s
		} else if cmd.Flags().Lookup(name) != nil {
			general[name] = s
		}
	}
	for flag := range own {
		delete(general, rivals[flag])
	}
	maps.Copy(general, own)
	return general, nil
}

func knownKeys(root *cobra.Command) []string {
	var keys []string
	for _, cmd := range root.Commands() {
		add := func(flag *pflag.Flag) {
			if flag.Name != "help" && flag.Name != "config" {
				keys = append(keys, flag.Name, cmd.Name()+"."+flag.Name)
			}
		}
		cmd.LocalFlags().VisitAll(add)
		cmd.InheritedFlags().VisitAll(add)
	}
	return keys
}

// suggestion borrows cobra's search for a misspelt command.
func suggestion(key string, known []string) string {
	speller := &cobra.Command{SuggestionsMinimumDistance: 2}
	for _, name := range known {
		speller.AddCommand(&cobra.Command{Use: name, Run: func(*cobra.Command, []string) {}})
	}
	if near := speller.SuggestionsFor(key); len(near) > 0 {
		return fmt.Sprintf("; did you mean %q?", near[0])
	}
	return "; the keys are the names of the flags"
}
