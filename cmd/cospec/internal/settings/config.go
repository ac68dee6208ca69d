package settings

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"
)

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

// fromConfig checks every key of the file, and returns those that concern cmd:
// from the section with its name, and from the top.
func fromConfig(cmd *cobra.Command, path string) (own, general source, err error) {
	config, err := load(path)
	if err != nil {
		return nil, nil, fmt.Errorf("config file %s: %w", path, err)
	}
	known, spelling := knownKeys(cmd.Root()), map[string]string{}
	own, general = source{}, source{}
	for _, key := range slices.Sorted(slices.Values(config.AllKeys())) {
		name, origin := strings.ReplaceAll(key, "_", "-"), fmt.Sprintf("config file %s, key %q", path, key)
		isSection := slices.ContainsFunc(cmd.Root().Commands(), func(c *cobra.Command) bool { return c.Name() == name })
		switch {
		case isSection && config.Get(key) == nil:
			continue
		case spelling[name] != "":
			return nil, nil, fmt.Errorf("%s: it is also given as %q", origin, spelling[name])
		case slices.Contains(known, name):
			spelling[name] = key
		case isSection:
			return nil, nil, fmt.Errorf("%s: this is a command, so its value must be a section of keys", origin)
		default:
			return nil, nil, fmt.Errorf("config file %s: unknown key %q%s", path, key, suggestion(name, known))
		}
		value, err := valueOf(config, key)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", origin, err)
		}
		if flag, ok := strings.CutPrefix(name, cmd.Name()+"."); ok {
			own[flag] = setting{value, origin}
		} else if cmd.Flags().Lookup(name) != nil {
			general[name] = setting{value, origin}
		}
	}
	return own, general, nil
}

func load(path string) (*viper.Viper, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	config := viper.New()
	switch strings.ToLower(filepath.Ext(path)) {
	case ".json": // viper would round its numbers to float64
		if err := json.Unmarshal(text, new(json.RawMessage)); err != nil {
			return nil, err
		}
		decoder, tree := json.NewDecoder(bytes.NewReader(text)), map[string]any{}
		decoder.UseNumber()
		if err := decoder.Decode(&tree); err != nil {
			return nil, errors.New("it must hold one JSON object")
		}
		return config, config.MergeConfigMap(tree)
	case ".toml":
		config.SetConfigType("toml")
	default:
		config.SetConfigType("yaml")
	}
	return config, config.ReadConfig(bytes.NewReader(text))
}

// valueOf returns the text for a flag, and never a rounded number.
func valueOf(config *viper.Viper, key string) (string, error) {
	if number, ok := config.Get(key).(json.Number); ok && strings.ContainsAny(number.String(), ".eE") {
		float, _ := number.Float64() // out of range it is infinite, and refused below
		config.Set(key, float)
	}
	if float, ok := config.Get(key).(float64); ok && math.Abs(float) >= 1<<53 {
		return "", errors.New("a number this large would be rounded; write its digits in quotes")
	}
	if text := config.GetString(key); text != "" {
		return text, nil
	}
	return "", errors.New("give a single value")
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
