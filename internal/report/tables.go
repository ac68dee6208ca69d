package report

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/cospec/cospec/algorithm"
)

// Report is the outcome of a Census.
type Report struct {
	Tables []Table
	// Confidence is the level of the intervals, such as 0.95.
	Confidence float64
	Gaps       []Gap
	// Notes tell of the gaps and of whatever else the tables do not show.
	Notes []string

	// unanswered holds, for each question, a table whose rows count what was not searched to its end.
	unanswered []Table
	// unread counts the inputs that could not be read, which have no size.
	unread int64
}

// Table counts, size by size, the matrices that have one kind of mate.
type Table struct {
	// Field names the field, and Limits lists the settings, each after a comma.
	Field, Polynomial, Limits string
	Entries                   algorithm.Entries
	// Strict keeps the mates that no rational conjugator gives.
	Strict bool
	Rows   []Row

	switching bool // whether graphs are taken up to switching
}

// Row is one line of a Table.
type Row struct {
	Size    int   `json:"size"`
	Samples int64 `json:"samples"`
	// WithMate counts the matrices whose search ended and found a mate.
	WithMate int64 `json:"with_mate"`
	// Low and High bound the probability of that; High allows a mate for each
	// timeout and error, and in a Strict table for each undecided field.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	// Mates counts their mates, over which the means are taken. The means are
	// decimals, or empty if there is nothing to average.
	Mates         int64  `json:"mates"`
	MeanBlockSize string `json:"mean_block_size,omitempty"`
	MeanLevel     string `json:"mean_level,omitempty"`

	Complete int64 `json:"complete"`
	Bounded  int64 `json:"bounded"`
	Timeouts int64 `json:"timeouts"`
	Repeated int64 `json:"repeated_eigenvalue"`
	Errors   int64 `json:"errors"`
}

// Percent returns the share of the samples that have a mate.
func (r Row) Percent() float64 { return 100 * float64(r.WithMate) / float64(r.Samples) }

// Report ends the run and makes the tables of the given classes. With no class
// given, it makes those of the widest class and of every other that has a mate.
func (c *Census) Report(confidence float64, classes ...algorithm.Entries) *Report {
	c.EndRun()
	report := &Report{Confidence: confidence, Gaps: c.gaps, Notes: slices.Sorted(slices.Values(c.torn))}
	for _, gap := range c.gaps {
		report.Notes = append(report.Notes, gap.String())
	}
	if c.duplicates > 0 {
		report.Notes = append(report.Notes, fmt.Sprintf("duplicate records, counted once: %d", c.duplicates))
	}
	if c.otherFields > 0 {
		report.Notes = append(report.Notes, fmt.Sprintf("records over other fields, left out: %d", c.otherFields))
	}
	for _, q := range c.questions() {
		s := c.surveys[q]
		report.Notes = append(report.Notes, s.notes(q)...)
		tables := s.tables(q, false, confidence, classes)
		report.Tables = append(report.Tables, tables...)
		report.unanswered = append(report.unanswered, tables[:min(1, len(tables))]...)
		if unread := s.tallies[0]; unread != nil {
			report.unread += unread.errors
		}
		if !q.overQ() {
			report.Tables = append(report.Tables, s.tables(q, true, confidence, classes)...)
		}
	}
	return report
}

func (s *survey) notes(q question) (notes []string) {
	if unread := s.tallies[0]; unread != nil {
		notes = append(notes, fmt.Sprintf("inputs that could not be read, %s: %d", q.describe(s.fieldName), unread.errors))
	}
	var assuming, undecided int64
	for _, t := range s.tallies {
		assuming += t.assumingGRH
		undecided += t.undecidedMates
	}
	if undecided > 0 {
		notes = append(notes, fmt.Sprintf("mates that may or may not be rational, counted as strict only in the intervals, %s: %d",
			q.describe(s.fieldName), undecided))
	}
	if assuming > 0 {
		notes = append(notes, fmt.Sprintf("records that assume GRH, %s: %d", q.describe(s.fieldName), assuming))
	}
	return notes
}

func (s *survey) tables(q question, strict bool, confidence float64, wanted []algorithm.Entries) (tables []Table) {
	for class, entries := range Classes {
		if !q.counts(entries) {
			continue
		}
		table := Table{Field: q.field(s.fieldName), Polynomial: q.polynomial, Limits: q.limits(), Entries: entries, Strict: strict}
		table.switching = entries == algorithm.EntriesGraph && q.matrix == algorithm.Seidel
		hasMate := false
		for _, size := range slices.Sorted(maps.Keys(s.tallies)) {
			if size > 0 {
				row := s.tallies[size].row(size, class, strict, confidence)
				table.Rows, hasMate = append(table.Rows, row), hasMate || row.WithMate > 0
			}
		}
		chosen := slices.Contains(wanted, entries) ||
			class == integer && !q.counts(algorithm.EntriesRing) && slices.Contains(wanted, algorithm.EntriesRing)
		if len(table.Rows) > 0 && (chosen || len(wanted) == 0 && (hasMate || len(tables) == 0)) {
			tables = append(tables, table)
		}
	}
	return tables
}

func (t *tally) row(size, class int, strict bool, confidence float64) Row {
	s, open := &t.all[class], t.timeouts+t.errors
	if strict {
		s, open = &t.strict[class], open+t.doubtful[class]
	}
	row := Row{
		Size: size, Samples: t.complete + t.bounded + t.timeouts + t.repeated + t.errors, WithMate: s.matrices, Mates: s.mates,
		Complete: t.complete, Bounded: t.bounded, Timeouts: t.timeouts, Repeated: t.repeated, Errors: t.errors,
	}
	row.Low = lowerLimit(row.WithMate, row.Samples, confidence)
	row.High = 1 - lowerLimit(row.Samples-row.WithMate-open, row.Samples, confidence)
	if s.levels.Sign() > 0 {
		row.MeanBlockSize = big.NewRat(s.blocks, s.mates).FloatString(3)
		row.MeanLevel = new(big.Rat).SetFrac(&s.levels, big.NewInt(s.mates)).FloatString(3)
	}
	return row
}

// lowerLimit is the lower end of the Clopper–Pearson interval, which keeps its
// level at the counts near 0 that large matrices give.
func lowerLimit(hits, trials int64, confidence float64) float64 {
	if hits == 0 {
		return 0
	}
	return mathext.InvRegIncBeta(float64(hits), float64(trials-hits+1), (1-confidence)/2)
}

// Kind says which entries the mates of the table have.
func (t Table) Kind() string {
	if t.switching {
		return "that are simple graphs, up to switching"
	}
	return cmp.Or(map[algorithm.Entries]string{
		algorithm.EntriesRing:    "with entries in the ring of integers",
		algorithm.EntriesInteger: "with integer entries",
		algorithm.EntriesSigned:  "with entries -1, 0, 1",
		algorithm.EntriesLoops:   "with entries 0, 1",
	}[t.Entries], "that are simple graphs")
}

// Scope says where the conjugators of the table lie.
func (t Table) Scope() string {
	switch {
	case !t.Strict:
		return "over " + t.Field + t.Limits
	case t.Polynomial == "a":
		return "over some field but not over Q" + t.Limits
	}
	return "strictly over " + t.Field + t.Limits
}

// Title describes the table in a line.
func (t Table) Title() string { return "Mates " + t.Kind() + ", " + t.Scope() }
