package read

import (
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// foreignFormat is a format that is known and not read, with how a line of it starts.
type foreignFormat struct{ start, name string }

func (f foreignFormat) group() string { return "(" + f.start + ")" }

var foreignFormats = []foreignFormat{
	{`LEDA\.GRAPH`, "LEDA's format"},
	{`(?i:dl)[ ,]+(?i:n) *=? *\d`, "UCINET's DL format"},
	{`TYPE *: *(?:HCP|TSP|ATSP)`, "TSPLIB's format"},
	{`\(tlp `, "Tulip's format"},
	{`nodedef>`, "GUESS's GDF"},
	{`@nodes$`, "LEMON's format"},
	{`\(\d+, *\d+\)\s+-?[\d.]+$|<?Compressed (?:Sparse|Column)|<COOrdinate`, "the printout of a sparse matrix"},
}

var foreignStart = pattern.Lazy("^(?:" + strings.Join(mapped(foreignFormats, foreignFormat.group), "|") + ")")

func (r *Reader) refuseForeign(first line) {
	for i, group := range foreignStart().FindStringSubmatch(first.start())[1:] {
		if group != "" {
			r.refuseRest(first.number, foreignFormats[i].name)
		}
	}
}

// refuseRest refuses a format by its name. Only its own reader could tell where it ends.
func (r *Reader) refuseRest(number int, name string) {
	r.lines.skipUntil(func(line) bool { return false })
	r.refuse(faultAt(number, "this is %s, which is not read, nor is the rest of the file; save it as graph6, GraphML, Matrix Market or a full matrix", name))
}
