package searcher

import (
	"time"

	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/run"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/export"
	"github.com/cospec/cospec/internal/record"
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

// FormatOfExtension has the formats that the name of a file implies.
var FormatOfExtension = map[string]Format{".json": JSON, ".jsonl": JSON, ".gp": GP, ".sage": Sage, ".tex": LaTeX, ".g6": Graph6}

// write returns the output for an input. The record lacks its matrices, which few formats need.
func (s *Searcher) write(in inputs.Input, r *record.Record, f *found, a *run.Answer) []byte {
	switch s.Format {
	case Text:
		if f.result == nil {
			return a.AppendUnanswered(nil, in)
		}
		return s.writeText(in, r, f)
	case JSON:
		return record.AppendResult(make([]byte, 0, (256+in.Bytes()/3)*(1+2*len(r.Mates))), r, in.Matrix, f.result)
	case Graph6:
		var lines []byte
		for _, mate := range r.Mates {
			lines = append(append(lines, mate.Graph6...), '\n')
		}
		return lines
	}
	r.SetMatrices(in.Matrix, f.result)
	switch s.Format {
	case GP:
		return export.GP(nil, r)
	case Sage:
		return export.Sage(nil, r)
	}
	return export.LaTeX(nil, r)
}

func (s *Searcher) writeText(in inputs.Input, r *record.Record, f *found) []byte {
	search := text.Search{
		Place: in.Place(), X: in.Matrix, IsGraph: in.IsGraph, Vertices: in.Vertices, Options: &s.Options, Result: f.result,
		Stopped: r.Message, Elapsed: time.Duration(r.Microseconds) * time.Microsecond,
	}
	if !s.Graphs {
		return search.Append(nil)
	}
	if r.Cause == record.CauseTime {
		search.Outlook = f.reached.Outlook()
	}
	return search.AppendGraphs(nil, f.spectrum)
}
