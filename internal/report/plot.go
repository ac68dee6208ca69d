package report

import "github.com/cospec/cospec/internal/draw"

// Plot draws the tables: a chart for each field and scope, a curve for each kind of entries.
func (r *Report) Plot(path string) error {
	var charts []draw.Chart
	for _, t := range r.Tables {
		title := "Matrices with a mate " + t.Scope()
		if len(charts) == 0 || charts[len(charts)-1].Title != title {
			charts = append(charts, draw.Chart{Title: title})
		}
		chart := &charts[len(charts)-1]
		chart.Series = append(chart.Series, t.Series())
	}
	caption := "Bars are " + r.confidence() + " confidence intervals."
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
