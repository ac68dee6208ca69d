package flagtype

import (
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
)

// Format is a value of --format.
type Format string

// The formats.
const (
	Text   Format = "text"
	JSON   Format = "json"
	GP     Format = "gp"
	Sage   Format = "sage"
	LaTeX  Format = "latex"
	Graph6 Format = "graph6"
)

var formatOfExtension = map[string]Format{".json": JSON, ".jsonl": JSON, ".gp": GP, ".sage": Sage, ".tex": LaTeX, ".g6": Graph6}

// Output holds the flags --format, --out and --resume.
type Output struct {
	Format Format
	// Out is empty for standard output.
	Out    string
	Resume bool

	offered []Format
}

// DeclareFormat gives cmd the flag --format, with Text as the default beside the others.
func (o *Output) DeclareFormat(cmd *cobra.Command, usage string, others ...Format) {
	o.Format, o.offered = Text, append([]Format{Text}, others...)
	Choice(cmd, &o.Format, "format", usage, o.offered...)
}

// DeclareOut gives cmd the flag --out. Settle must follow, once the flags are read.
func (o *Output) DeclareOut(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.Out, "out", "o", "", "write to `FILE`, whose extension sets the default format; never overwrites")
}

// Settle takes the format that the other two flags imply, unless one was given.
func (o *Output) Settle(cmd *cobra.Command) {
	if o.Out == "-" {
		o.Out = ""
	}
	switch implied := formatOfExtension[filepath.Ext(o.Out)]; {
	case cmd.Flags().Changed("format"):
	case slices.Contains(o.offered, implied):
		o.Format = implied
	case o.Resume:
		o.Format = JSON
	}
}
