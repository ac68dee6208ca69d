package report

import (
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cospec/cospec/internal/record"
	"github.com/cospec/cospec/internal/testkit"
)

// entry returns a record over Q whose matrix shows its index. A report does no
// algebra, so the mates in these tests need not be true.
func entry(size int, index int64, status record.Status, mates ...record.Mate) *record.Record {
	return &record.Record{
		Schema: 1, Index: index, Matrix: filled(size, fmt.Sprint(index)), Field: record.Field{Polynomial: "a"}, Status: status, Mates: mates,
	}
}

func filled(size int, value string) record.Matrix {
	return slices.Repeat(record.Matrix{slices.Repeat([]string{value}, size)}, size)
}

func mate(entries, q string, level, block int) record.Mate {
	return record.Mate{Y: filled(2, "1"), Q: filled(2, q), Level: fmt.Sprint(level), BlockSize: block, Entries: entries}
}

func file(records ...*record.Record) *record.Reader {
	var text []byte
	for _, r := range records {
		text = record.Append(text, r)
	}
	return record.NewReader("f", strings.NewReader(string(text)))
}

func reportOf(t *testing.T, o Options, records ...*record.Record) *Report {
	t.Helper()
	c := New(o)
	if err := c.Read(file(records...)); err != nil {
		t.Fatal(err)
	}
	return c.Report(0.95)
}

func overRootTwo() []*record.Record {
	records := []*record.Record{
		entry(2, 0, record.Complete, mate("loops", "3/5", 5, 2), mate("ring", "1/2*a", 2, 3)),
		entry(2, 1, record.Bounded, mate("signed", "1/2*a", 4, 4), mate("integer", "1/2*a", 6, 4)),
		entry(2, 2, record.Complete),
		entry(2, 3, record.Timeout, mate("ring", "a", 9, 9)),
		entry(2, 4, record.RepeatedEigenvalue),
		entry(2, 5, record.Error),
	}
	for _, r := range records {
		r.Field = record.Field{Polynomial: "a^2 - 2", Name: "Q(√2)"}
	}
	return records
}

func TestCounts(t *testing.T) {
	var got []string
	for _, table := range reportOf(t, Options{}, overRootTwo()...).Tables {
		row := table.Rows[0]
		got = append(got, fmt.Sprintln(table.Entries, table.Strict, row.WithMate, row.Mates, row.MeanBlockSize, row.MeanLevel))
		if statuses := fmt.Sprint(row.Samples, row.Complete, row.Bounded, row.Timeouts, row.Repeated, row.Errors); statuses != "6 2 1 1 1 1" {
			t.Errorf("%s: statuses %s", table.Title(), statuses)
		}
	}
	want := `ring false 2 4 3.250 4.250
integer false 2 3 3.333 5.000
signed false 2 2 3.000 4.500
loops false 1 1 2.000 5.000
ring true 2 3 3.667 4.000
integer true 1 2 4.000 5.000
signed true 1 1 4.000 4.000
`
	if text := strings.Join(got, ""); text != want {
		t.Errorf("got\n%swant\n%s", text, want)
	}
}

func TestFilteredRecordsGiveNoWiderTable(t *testing.T) {
	r := entry(2, 0, record.Complete, mate("loops", "1/2", 2, 2))
	r.Settings.Entries = "loops"
	if tables := reportOf(t, Options{}, r).Tables; len(tables) != 1 || tables[0].Entries != "loops" {
		t.Errorf("got %+v", tables)
	}
}

func TestGraphsOfOtherMatrices(t *testing.T) {
	for want, y := range map[int]record.Matrix{
		integer: {{"1", "-1", "0"}, {"-1", "2", "-1"}, {"0", "-1", "1"}},
		signed:  {{"0", "-1", "1"}, {"-1", "0", "1"}, {"1", "1", "0"}},
		loops:   {{"0", "-1", "-1"}, {"-1", "0", "1"}, {"-1", "1", "1"}},
	} {
		if got := narrowestNested(y); got != want {
			t.Errorf("%v: %s, want %s", y, Classes[got], Classes[want])
		}
	}
}

// The limits are those at which a binomial tail is 2.5%, summed here term by term.
func TestIntervals(t *testing.T) {
	atLeast := func(k, n int, p float64) (tail float64) {
		for term, i := math.Pow(1-p, float64(n)), 0; i <= n; i++ {
			if i >= k {
				tail += term
			}
			term *= float64(n-i) / float64(i+1) * p / (1 - p)
		}
		return tail
	}
	counts := tally{complete: 97, timeouts: 3}
	counts.all[ring].matrices = 7
	row := counts.row(2, ring, false, 0.95)
	if low, high := atLeast(7, 100, row.Low), 1-atLeast(11, 100, row.High); math.Abs(low-0.025)+math.Abs(high-0.025) > 1e-9 {
		t.Errorf("tails %g and %g", low, high)
	}
}

func TestOrderDuplicatesAndRetriesChangeNothing(t *testing.T) {
	want := reportOf(t, Options{}, overRootTwo()...).csv()
	records := slices.Concat(overRootTwo(), overRootTwo(), overRootTwo()[:3])
	records[12].Status, records[13].Status, records[14].Status = record.Timeout, record.Error, record.Timeout
	random := testkit.Random(1)
	for range 50 * testkit.Effort() {
		random.Shuffle(len(records), func(i, j int) { records[i], records[j] = records[j], records[i] })
		got := reportOf(t, Options{}, records...)
		if !slices.Equal(got.csv(), want) || !slices.Equal(got.Notes, []string{"duplicate records, counted once: 9"}) {
			t.Fatalf("got %q and\n%swant\n%s", got.Notes, got.csv(), want)
		}
	}
}

func TestOtherRunIsNoDuplicate(t *testing.T) {
	for other := range 500 {
		second := entry(2, 0, record.Complete)
		second.Matrix = filled(2, fmt.Sprint(other+1))
		var fault *record.LineError
		if err := New(Options{}).Read(file(entry(2, 0, record.Complete), second)); !errors.As(err, &fault) || fault.Line != 2 {
			t.Fatalf("%v: got %v", second.Matrix, err)
		}
	}
	c := New(Options{})
	for range 2 {
		if err := c.Read(file(entry(2, 0, record.Complete))); err != nil {
			t.Fatal(err)
		}
		c.EndRun()
	}
	if samples := c.Report(0.95).Tables[0].Rows[0].Samples; samples != 2 {
		t.Errorf("two independent runs of one record: %d samples", samples)
	}
}

func TestGaps(t *testing.T) {
	span := func(size int, end int64, keep func(int64) bool) (records []*record.Record) {
		for index := range end {
			if keep(index) {
				records = append(records, entry(size, index, record.Complete))
			}
		}
		return records
	}
	all := func(int64) bool { return true }
	for _, c := range []struct {
		options Options
		records []*record.Record
		want    string
	}{
		{Options{}, span(2, 2000, all), ""},
		{Options{}, span(2, 2000, func(i int64) bool { return i%7 != 3 }), "missing 286 of 2000 records over Q, size 2: all of shard 3/7"},
		{Options{}, span(2, 100, func(i int64) bool { return i%4 != 0 && (i%4 != 1 || i < 60) }), ": all of shard 0/4, 10 of shard 1/4"},
		{Options{}, span(2, 100, func(i int64) bool { return i != 98 }), ": index 98"},
		{Options{}, span(2, 100, func(i int64) bool { return i != 5 && i/10 != 2 }), ": index 5, 20 to 29"},
		{Options{Count: 100}, span(2, 90, all), "missing 10 of 100 records over Q, size 2: index 90 to 99"},
		{Options{Shards: 4}, span(2, 100, func(i int64) bool { return i%2 == 1 }), ": all of shard 0/4, all of shard 2/4"},
		{Options{Shards: 3}, span(2, 2, all), ": all of shard 2/3"},
		{Options{}, append(span(2, 50, all), span(3, 100, func(i int64) bool { return i >= 50 })...), ""},
		{Options{}, append(span(2, 50, all), span(3, 50, func(i int64) bool { return i%2 == 1 })...), "size 3: all of shard 0/2"},
		{Options{}, append(span(2, 9, func(i int64) bool { return i != 4 }), entry(0, 4, record.Error)), ""},
		{Options{}, []*record.Record{entry(2, 1<<62, record.Complete)}, ": index 0 to 4611686018427387903"},
	} {
		gaps := reportOf(t, c.options, c.records...).Gaps
		if len(gaps) != min(len(c.want), 1) || len(gaps) > 0 && !strings.HasSuffix(gaps[0].String(), c.want) {
			t.Errorf("got %q, want %q", gaps, c.want)
		}
	}
}

func TestTornLineIsANote(t *testing.T) {
	c := New(Options{})
	line := string(record.Append(nil, entry(2, 0, record.Complete)))
	if err := c.Read(record.NewReader("f", strings.NewReader(line+line[:30]))); err != nil {
		t.Fatal(err)
	}
	if notes := c.Report(0.95).Notes; len(notes) != 1 || !strings.HasPrefix(notes[0], "f:2: the file ends") {
		t.Errorf("got %q", notes)
	}
}

func TestNamesAreEscaped(t *testing.T) {
	r := entry(2, 0, record.Complete)
	r.Field = record.Field{Polynomial: "a^2 - 2", Name: `=K_1, "5%"`}
	report := reportOf(t, Options{}, r)
	for format, want := range map[string]string{
		"text": `over =K_1, "5%"`, "markdown": `over =K\_1`, "latex": `over =K\_1, \texttt{"}5\%`,
		"csv": "\n" + `"'=K_1, ""5%""",a^2 - 2,,ring,false,2,1,0,0,0.975`, "json": `{"field":"=K_1, \"5%\""`,
	} {
		if got := string(Formats[format](report)); !strings.Contains(got, want) {
			t.Errorf("%s: missing %s in\n%s", format, want, got)
		}
	}
}

func TestMemoryIsAByteAnIndex(t *testing.T) {
	records := int64(100_000 * min(testkit.Effort(), 10))
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	source, sink := io.Pipe()
	go func() {
		for index := range records {
			_, _ = sink.Write(record.Append(nil, entry(1, index, record.Complete)))
		}
		_ = sink.Close()
	}()
	c, before := New(Options{}), live()
	if err := c.Read(record.NewReader("pipe", source)); err != nil {
		t.Fatal(err)
	}
	if grown := live() - before; grown > records*5/4+100_000 {
		t.Errorf("%d records keep %d bytes", records, grown)
	}
	if samples := c.Report(0.95).Tables[0].Rows[0].Samples; samples != records {
		t.Errorf("%d samples", samples)
	}
}
