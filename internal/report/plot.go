package report

import (
	"fmt"

	"github.com/cospec/cospec/internal/draw"
	"github.com/cospec/cospec/internal/printable"
)

// Plot draws the tables: a chart for each field and scope, a curve for each kind of entries.
// Samples without an answer count as having no mate there, so further charts show their share.
func (r *Report) Plot(path string) error {
	var charts []draw.Chart
	for _, t := range r.Tables {
		title := printable.Line("Matrices with a mate " + t.Scope())
		if len(charts) == 0 || charts[len(charts)-1].Title != title {
			charts = append(charts, draw.Chart{Title: title})
		}
		chart := &charts[len(charts)-1]
		chart.Series = append(chart.Series, t.Series())
	}
	caption, withMates := "Bars are "+r.confidence()+" confidence intervals.", len(charts)
	for _, t := range r.unanswered {
		if series := t.unansweredSeries(); len(series) > 0 {
			charts = append(charts, draw.Chart{Title: printable.Line("Samples without an answer " + t.Scope()), Series: series})
		}
	}
	if len(charts) > withMates {
		caption += " Percentages are of all samples, answered or not."
	}
	if r.unread > 0 {
		caption += fmt.Sprintf(" Inputs that could not be read: %d.", r.unread)
	}
	if len(r.Gaps) > 0 {
		caption += " Some records are missing."
	}
	return draw.Charts(path, charts, caption)
}

// Series returns the curve of the table.
func (t Table) Series() draw.Series {
	series := draw.Series{Name: "mates " + t.Kind()}
	for _, row := range t.Rows {
		series.Points = append(series.Points, draw.Point{Size: row.Size, Percent: row.Percent(), Low: 100 * row.Low, High: 100 * row.High})
	}
	return series
}

// unansweredSeries returns a curve for each reason that leaves some samples without an answer.
func (t Table) unansweredSeries() (all []draw.Series) {
	for _, reason := range []struct {
		name  string
		count func(Row) int64
	}{
		{"never searched, for a repeated eigenvalue", func(r Row) int64 { return r.Repeated }},
		{"never searched, or failed, with an error", func(r Row) int64 { return r.Errors }},
		{"stopped before the end", func(r Row) int64 { return r.Timeouts }},
	} {
		var series draw.Series
		var total, samples int64
		for _, row := range t.Rows {
			percent := 100 * float64(reason.count(row)) / float64(row.Samples)
			series.Points = append(series.Points, draw.Point{Size: row.Size, Percent: percent, Low: percent, High: percent})
			total, samples = total+reason.count(row), samples+row.Samples
		}
		if total > 0 {
			series.Name = fmt.Sprintf("%s: %d of %d", reason.name, total, samples)
			all = append(all, series)
		}
	}
	return all
}
