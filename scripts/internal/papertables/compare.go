package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/draw"
	"github.com/cospec/cospec/internal/report"
)

const tolerance = 3.5 // standard deviations

var ensembleNames = map[string]string{
	"uniform": "Entries from -100 to 100",
	"signed":  "Signed graphs",
	"loops":   "Graphs with loops",
	"simple":  "Simple graphs",
}

// A comparison collects the sections and charts of the runs that exist.
type comparison struct {
	runs       map[string]run
	sections   []string
	charts     []draw.Chart
	deviations []float64
	notRun     int
	outliers   []error
}

// deviation is the two-sample z statistic of two counts, with their pooled variance.
func deviation(hits, trials, otherHits, otherTrials float64) float64 {
	pooled := (hits + otherHits) / (trials + otherTrials)
	if pooled == 0 || pooled == 1 {
		return 0
	}
	return (hits/trials - otherHits/otherTrials) / math.Sqrt(pooled*(1-pooled)*(1/trials+1/otherTrials))
}

func (c *comparison) addPaperTable(paper paperTable) {
	cells := [][]string{{"n", "count", "paper", "z", "inconclusive", "paper", "seconds", "block size", "paper", "level", "paper"}}
	var ours report.Table
	var marks []draw.Point
	for _, theirs := range paper.rows {
		name := runName(paper.ensemble, paper.radicand, theirs.size)
		r, found := c.runs[name]
		if !found {
			c.notRun++
			continue
		}
		row := extend(&ours, r.table(paper.entries))
		z := deviation(float64(row.WithMate), float64(row.Samples), float64(theirs.count), paperSamples)
		c.deviations = append(c.deviations, z)
		if math.Abs(z) > tolerance {
			c.outliers = append(c.outliers, fmt.Errorf("%s, %s entries: %d of %d against the paper's %d of %d (z = %.1f)",
				name, paper.entries, row.WithMate, row.Samples, theirs.count, paperSamples, z))
		}
		marks = append(marks, draw.Point{Size: theirs.size, Percent: 100 * float64(theirs.count) / paperSamples})
		cells = append(cells, []string{
			fmt.Sprint(row.Size), outOfPaperSamples(row), fmt.Sprint(theirs.count), fmt.Sprintf("%.1f", z),
			fmt.Sprint(row.Repeated + row.Timeouts + row.Errors), theirs.inconclusive, fmt.Sprintf("%.1f", r.seconds),
			dash(row.MeanBlockSize), dash(theirs.blockSize), dash(row.MeanLevel), dash(theirs.level),
		})
	}
	if ours.Strict { // the paper gives no means
		for i := range cells {
			cells[i] = cells[i][:7]
		}
	}
	c.add("Table "+paper.number, paper.ensemble, ours, cells, marks)
}

func (c *comparison) addSimpleGraphs() {
	for _, entries := range []algorithm.Entries{algorithm.EntriesInteger, algorithm.EntriesGraph} {
		cells := [][]string{{"n", "count", "95% interval", "block size", "level", "repeated eigenvalue", "timeouts", "seconds"}}
		var ours report.Table
		for size := range 1001 {
			if r, found := c.runs[runName("simple", "1", size)]; found {
				row := extend(&ours, r.table(entries))
				cells = append(cells, []string{
					fmt.Sprint(size), outOfPaperSamples(row), fmt.Sprintf("%.1f%% to %.1f%%", 100*row.Low, 100*row.High),
					dash(row.MeanBlockSize), dash(row.MeanLevel), fmt.Sprint(row.Repeated), fmt.Sprint(row.Timeouts), fmt.Sprintf("%.1f", r.seconds),
				})
			}
		}
		c.add("New", "simple", ours, cells, nil)
	}
}

// extend adds the one row of a run's table to a table of all sizes, and returns it.
func extend(all *report.Table, one report.Table) report.Row {
	row := one.Rows[0]
	one.Rows, one.Limits = slices.Concat(all.Rows, one.Rows), ""
	*all = one
	return row
}

func outOfPaperSamples(row report.Row) string {
	if row.Samples == paperSamples {
		return fmt.Sprint(row.WithMate)
	}
	return fmt.Sprintf("%d of %d", row.WithMate, row.Samples)
}

func dash(figure string) string { return cmp.Or(figure, "-") }

func (c *comparison) add(label, ensemble string, ours report.Table, cells [][]string, marks []draw.Point) {
	if len(ours.Rows) == 0 {
		return
	}
	title, series := ensembleNames[ensemble]+", "+ours.Scope(), ours.Series()
	c.sections = append(c.sections, fmt.Sprintf("### %s. %s: %s\n\n%s", label, title, series.Name, report.MarkdownTable(cells)))
	if len(c.charts) == 0 || c.charts[len(c.charts)-1].Title != title {
		c.charts = append(c.charts, draw.Chart{Title: title})
	}
	series.Marks = marks
	chart := &c.charts[len(c.charts)-1]
	chart.Series = append(chart.Series, series)
}

// summary also returns the faults: outliers, timeouts and errors.
func (c *comparison) summary() (string, error) {
	var matrices, timeouts int64
	var seconds, largest float64
	faults := c.outliers
	for _, name := range slices.Sorted(maps.Keys(c.runs)) {
		row := c.runs[name].Tables[0].Rows[0]
		matrices, timeouts, seconds = matrices+row.Samples, timeouts+row.Timeouts, seconds+c.runs[name].seconds
		if row.Timeouts+row.Errors > 0 {
			faults = append(faults, fmt.Errorf("%s: %d timeouts, %d errors", name, row.Timeouts, row.Errors))
		}
	}
	for _, z := range c.deviations {
		largest = max(largest, math.Abs(z))
	}
	return fmt.Sprintf("%d matrices took %.0f seconds of processor time, with %d timeouts.\n"+
		"Of the paper's %d counts, %d are compared here and %d differ by more than %g standard deviations; the largest |z| is %.2f.",
		matrices, seconds, timeouts, len(c.deviations)+c.notRun, len(c.deviations), len(c.outliers), tolerance, largest), errors.Join(faults...)
}
