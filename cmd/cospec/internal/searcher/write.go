package searcher

import (
	"time"

	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/run"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/export"
	"github.com/cospec/cospec/internal/record"
)

// write returns the output for an input. The record lacks its matrices, which few formats need.
func (j *Job) write(in inputs.Input, r *record.Record, f *found, a *run.Answer) []byte {
	switch j.Format {
	case flagtype.Text:
		if f.result == nil {
			return a.AppendUnanswered(nil, in)
		}
		return j.writeText(in, r, f)
	case flagtype.JSON:
		return record.AppendResult(make([]byte, 0, (256+in.Bytes()/3)*(1+2*len(r.Mates))), r, in.Matrix, f.result)
	case flagtype.Graph6:
		var lines []byte
		for _, mate := range r.Mates {
			lines = append(append(lines, mate.Graph6...), '\n')
		}
		return lines
	}
	r.SetMatrices(in.Matrix, f.result)
	switch j.Format {
	case flagtype.GP:
		return export.GP(nil, r)
	case flagtype.Sage:
		return export.Sage(nil, r)
	}
	return export.LaTeX(nil, r)
}

func (j *Job) writeText(in inputs.Input, r *record.Record, f *found) []byte {
	search := text.Search{
		Place: in.Place(), X: in.Matrix, IsGraph: in.IsGraph, Vertices: in.Vertices, Options: &j.Options, Result: f.result,
		Stopped: r.Message, Elapsed: time.Duration(r.Microseconds) * time.Microsecond,
	}
	if !j.Graphs {
		return search.Append(nil)
	}
	if r.Cause == record.CauseTime {
		search.Outlook = f.reached.Outlook()
	}
	return search.AppendGraphs(nil, f.spectrum)
}
