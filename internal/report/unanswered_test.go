package report

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/cospec/cospec/internal/record"
	"github.com/cospec/cospec/internal/testkit"
)

// graphEntry returns a record of cospec ds, with a mate for each radicand.
func graphEntry(index int64, status record.Status, radicands ...string) *record.Record {
	r := entry(2, index, status)
	r.Field.Name, r.Settings.Entries = record.AnyField, "graph"
	for _, d := range radicands {
		r.Mates = append(r.Mates, record.Mate{Y: filled(2, "1"), T: filled(2, "1"), Radicand: d, RadicandUndecided: d == "0", Entries: "graph"})
	}
	return r
}

func plotOf(t *testing.T, r *Report) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "plot.svg")
	if err := r.Plot(path); err != nil {
		t.Fatal(err)
	}
	return string(testkit.Must(os.ReadFile(path)))
}

func TestUndecidedMatesAreNotStrict(t *testing.T) {
	r := reportOf(t, Options{}, graphEntry(0, record.Complete, "0"), graphEntry(1, record.Complete, "0", "2"), graphEntry(2, record.Complete, ""))
	all, strict := r.Tables[0].Rows[0], r.Tables[1].Rows[0]
	if all.WithMate != 3 || all.Mates != 4 || strict.WithMate != 2 || strict.Mates != 2 || strict.High != 1 {
		t.Errorf("all mates %+v, strict ones %+v", all, strict)
	}
	if len(r.Notes) != 1 || !strings.HasSuffix(r.Notes[0], ": 2") {
		t.Errorf("notes %q", r.Notes)
	}
}

func TestAnAnswerReplacesARepeatedEigenvalue(t *testing.T) {
	records := []*record.Record{
		graphEntry(0, record.RepeatedEigenvalue), graphEntry(1, record.RepeatedEigenvalue),
		graphEntry(0, record.Complete, "2"), graphEntry(1, record.Timeout),
	}
	for range 2 {
		if row := reportOf(t, Options{}, records...).Tables[0].Rows[0]; row.Samples != 2 || row.WithMate != 1 || row.Timeouts != 1 || row.Repeated != 0 {
			t.Errorf("%+v", row)
		}
		slices.Reverse(records)
	}
}

func TestPlotShowsWhatWasNotSearched(t *testing.T) {
	plot := plotOf(t, reportOf(t, Options{}, append(overRootTwo(), entry(0, 0, record.Error))...))
	for _, want := range []string{"repeated eigenvalue: 1 of 6", "an error: 1 of 6", "before the end: 1 of 6", "could not be read: 1"} {
		if !strings.Contains(plot, want) {
			t.Errorf("the plot lacks %q", want)
		}
	}
	if strings.Contains(plotOf(t, reportOf(t, Options{}, overRootTwo()[:3]...)), "without an answer") {
		t.Error("a census with every answer has a chart of the missing ones")
	}
}

func TestControlCharactersAreSpeltOut(t *testing.T) {
	records := overRootTwo()[1:] // the gap makes a note, which names the field too
	const hostile = "a\x00\x1b[2J\r\t\u009b\u202e\nNEXT"
	for _, r := range records {
		r.Field, r.Settings.GraphMatrix = record.Field{Polynomial: hostile, Name: hostile}, hostile
	}
	r := reportOf(t, Options{}, records...)
	outputs := map[string]string{"svg": plotOf(t, r)}
	for name, write := range Formats {
		outputs[name] = string(write(r))
	}
	for name, text := range outputs {
		hidden := func(c rune) bool { return c != '\n' && !unicode.IsGraphic(c) && (c != '\t' || name != "svg") } // SVG is indented by tabs
		if strings.ContainsFunc(text, hidden) || strings.Contains(text, "\nNEXT") || !strings.Contains(text, "NEXT") {
			t.Errorf("%s: %q", name, text)
		}
	}
}
