package settings

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// choice is a flag with some of its values. With none listed, it is every value
// that turns the flag on: "prove: false" is nobody's rival.
type choice struct {
	flag   string
	values []string
}

func is(flag string, values ...string) choice { return choice{flag, values} }

func (c choice) holds(value string) bool {
	if c.values != nil {
		return slices.Contains(c.values, strings.ToLower(strings.TrimSpace(value)))
	}
	on, err := strconv.ParseBool(value)
	return on || err != nil
}

// rivals are the choices that a command refuses together. From one source they
// stay an error; otherwise the one from the stronger source silences the other.
var rivals = [][2]choice{
	{is("prime-bound"), is("prove")},
	{is("prime-bound"), is("level")},
	{is("field", "any"), is("prime-bound")},
	{is("field", "any"), is("level")},
	{is("field", "any"), is("all-conjugators")},
	{is("field", "any"), is("method", "krylov")},
	{is("no-count"), is("all-conjugators")},
	{is("format", "graph6"), is("entries", "ring", "integer", "signed", "loops")},
	{is("format", "gp", "sage", "latex", "graph6"), is("explain")},
	{is("format", "text", "gp", "sage", "latex", "graph6"), is("resume")},
	{is("format", "text", "gp", "sage", "latex", "graph6"), is("retry-timeouts")},
}

// isOverruled reports whether a flag that is set already is a rival of this value.
func isOverruled(flags *pflag.FlagSet, name, value string) bool {
	beats := func(strong, weak choice) bool {
		return weak.flag == name && weak.holds(value) &&
			flags.Changed(strong.flag) && strong.holds(flags.Lookup(strong.flag).Value.String())
	}
	return slices.ContainsFunc(rivals, func(pair [2]choice) bool { return beats(pair[0], pair[1]) || beats(pair[1], pair[0]) })
}
