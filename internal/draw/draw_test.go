package draw

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/record"
)

func matrix(text string) (m record.Matrix) {
	for row := range strings.SplitSeq(text, ";") {
		m = append(m, strings.Fields(row))
	}
	return m
}

// svgText checks that a picture is well formed, and returns its text.
func svgText(t *testing.T, paint func(path string) error) string {
	t.Helper()
	folder := t.TempDir()
	read := func(name string) []byte {
		if err := paint(filepath.Join(folder, name)); err != nil {
			t.Fatal(err)
		}
		file, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		return file
	}
	if _, err := png.Decode(bytes.NewReader(read("p.PNG"))); err != nil {
		t.Fatal(err)
	}
	var picture struct {
		Text []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(read("p.svg"), &picture); err != nil {
		t.Fatal(err)
	}
	return strings.Join(picture.Text, "|")
}

func TestFileChoosesTheView(t *testing.T) {
	rootTwo := record.Field{Polynomial: "a^2 - 2", Name: "<K> & co"}
	q := matrix("1/2*a 1/2*a 0; 1/2*a -1/2*a 0; 0 0 1")
	for want, r := range map[string]record.Record{
		"Orange vertices: those that Q mixes.   Dashed edges": {
			Matrix: matrix("0 1 0; 1 0 0; 0 0 0"), Mates: []record.Mate{{Y: matrix("1 0 0; 0 -1 0; 0 0 0"), Q: q}},
		},
		"red (2.828).   The root a is 1.41421.   Orange bars": {
			Matrix: matrix("0 0 2; 0 0 2; 2 2 0"), Mates: []record.Mate{{Y: matrix("0 0 2*a; 0 0 0; 2*a 0 0"), Q: q}},
		},
		"No mate over <K> & co|The given graph|0|1|2|Laplacian spectrum, rounded|0|3|0,  1,  3": {
			Matrix: matrix("1 -1 0; -1 2 -1; 0 -1 1"), Settings: record.Settings{GraphMatrix: "laplacian"},
		},
		"red (1e+400)":           {Matrix: matrix("1" + strings.Repeat("0", 400))},
		"red (0)":                {Matrix: matrix(strings.Repeat(strings.Repeat("0 ", 101)+";", 100) + strings.Repeat("0 ", 101))},
		"The first 48 are shown": {Matrix: matrix("0"), Mates: slices.Repeat([]record.Mate{{Y: matrix("1")}}, 49)},
	} {
		r.Field, r.Status = rootTwo, record.Complete
		if text := svgText(t, func(path string) error { return File(path, &r) }); !strings.Contains(text, want) {
			t.Errorf("missing %q in %q", want, text)
		}
	}
}

func drawnText(t *testing.T, r record.Record, vertices ...string) string {
	t.Helper()
	return svgText(t, func(path string) error { return File(path, &r, vertices...) })
}

var (
	star     = matrix("0 1 1 1 1; 1 0 0 0 0; 1 0 0 0 0; 1 0 0 0 0; 1 0 0 0 0")
	starMate = matrix("0 1 0 1 0; 1 0 1 0 0; 0 1 0 1 0; 1 0 1 0 0; 0 0 0 0 0")
)

func TestStarWithItsNamesAndSpectrum(t *testing.T) {
	r := record.Record{
		Matrix: star, Mates: []record.Mate{{Y: starMate}}, Status: record.Complete,
		Field: record.Field{Name: record.AnyField}, Settings: record.Settings{Entries: "graph"},
	}
	want := "Exactly 1 other graph has the same spectrum|The given graph|1|2|3|4|hub|Mate 1|1|2|3|4|hub|Spectrum, rounded|−2|2|−2,  0 (×3),  2"
	if got := drawnText(t, r, "1", "2", "3", "4", "hub"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestControlCharactersAreSpeltOut(t *testing.T) {
	r := record.Record{Matrix: matrix("0 1; 1 0"), Status: record.Complete, Field: record.Field{Name: "K\x1b[2J\uffff\xff"}}
	got := drawnText(t, r, "\x00", "a\nb")
	if want := `No mate over K\x1b[2J\uffff` + "\ufffd" + `|The given graph|\x00|a\nb|`; !strings.HasPrefix(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTitlesClaimNoMoreThanTheRecord(t *testing.T) {
	anyField, graph, one := record.Field{Name: record.AnyField}, record.Settings{Entries: "graph"}, make([]record.Mate, 1)
	seidel := record.Settings{Entries: "graph", GraphMatrix: "seidel", Generalized: true}
	for want, r := range map[string]record.Record{
		"This graph is determined by its spectrum|" + assumingGRH: {Status: record.Complete, Field: anyField, Settings: graph, Assumes: record.GRH},

		"This graph is determined by its generalized Seidel spectrum, up to switching|": {Status: record.Complete, Field: anyField, Settings: seidel},

		"Undecided: no other graph was found with the same spectrum|" + unfinished: {Status: record.Timeout, Field: anyField, Settings: graph},

		"At least 1 other graph has the same spectrum|" + unfinished: {Status: record.Timeout, Field: anyField, Settings: graph, Mates: one},

		"No mate over Q, among graphs|": {Status: record.Complete, Settings: graph},

		"No mate found over Q|Only levels that divide 2 were searched, so there may be others.": {Status: record.Bounded, Level: 2},

		"Not searched, since an eigenvalue is repeated|": {Status: record.RepeatedEigenvalue, Field: anyField, Settings: graph},
	} {
		if got := titleOf(&r, true) + "|" + reservation(&r); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	notAGraph := record.Record{Status: record.Complete, Field: anyField, Settings: graph}
	if got := titleOf(&notAGraph, false); got != "No mate over any field, among graphs" {
		t.Errorf("for a matrix that is no graph: %q", got)
	}
}

func TestFamilies(t *testing.T) {
	pair := [][][]int64{integers(star), integers(starMate)}
	for want, f := range map[string]Family{
		"Exactly 2 graphs have this spectrum|Graph 1|0|1|2|3|4|Graph 2|0|": {Adjacency: pair, Complete: true},
		"At least 2 graphs have this spectrum|Only a part":                 {Adjacency: pair},
		"|Laplacian spectrum, rounded|0|5|0,  1 (×3),  5":                  {Adjacency: pair[:1], Kind: graphs.Laplacian},
		"No graph has the spectrum 1^2":                                    {Complete: true, Spectrum: "1^2"},
		"No graph was found with the spectrum 1^2|Only a part":             {Spectrum: "1^2"},
		"Graph 1, by its adjacency matrix|Spectrum, rounded|0|0 (×101)":    {Adjacency: [][][]int64{graphs.Empty(101)}},
	} {
		if got := svgText(t, func(path string) error { return Graphs(path, f) }); !strings.Contains(got, want) {
			t.Errorf("missing %q in %q", want, got)
		}
	}
}

// Godsil–McKay switching on the first four vertices, of which vertex 4 sees half.
func TestASmallSwitchingKeepsThePlaces(t *testing.T) {
	x := matrix("0 1 0 1 1 0; 1 0 1 0 1 0; 0 1 0 1 0 0; 1 0 1 0 0 0; 1 1 0 0 0 1; 0 0 0 0 1 0")
	y := matrix("0 1 0 1 0 0; 1 0 1 0 0 0; 0 1 0 1 1 0; 1 0 1 0 1 0; 0 0 1 1 0 1; 0 0 0 0 1 0")
	q := matrix("-1/2 1/2 1/2 1/2 0 0; 1/2 -1/2 1/2 1/2 0 0; 1/2 1/2 -1/2 1/2 0 0; 1/2 1/2 1/2 -1/2 0 0; 0 0 0 0 1 0; 0 0 0 0 0 1")
	for shared, mate := range map[bool]record.Mate{true: {Y: y, Q: q}, false: {Y: y}} {
		got := drawnText(t, record.Record{Matrix: x, Mates: []record.Mate{mate}})
		if strings.Contains(got, "Blue edges") != shared {
			t.Errorf("shared places should be %v: %q", shared, got)
		}
	}
}

func TestWideSpectraShowNoFalseDigits(t *testing.T) {
	huge := "1" + strings.Repeat("0", 30)
	got := drawnText(t, record.Record{Matrix: matrix(huge + " " + huge + ";" + huge + " " + huge)})
	if !strings.HasSuffix(got, "|0,  2e+30") {
		t.Errorf("got %q", got)
	}
}

func TestBlockFollowsRowsAndColumns(t *testing.T) {
	rows, columns := blocks(matrix("0 3/5 4/5; 0 4/5 -3/5; -1 0 0"))
	if !slices.Equal(rows, []bool{true, true, false}) || !slices.Equal(columns, []bool{false, true, true}) {
		t.Errorf("rows %v, columns %v", rows, columns)
	}
}

func TestLargestRoot(t *testing.T) {
	for polynomial, want := range map[string]float64{
		"a^2 + 3*a + 1":           (math.Sqrt(5) - 3) / 2,
		"8*a^3 + 4*a^2 - 4*a - 1": math.Cos(2 * math.Pi / 7),
		"a^4 - 10*a^2 + 1":        math.Sqrt(2) + math.Sqrt(3),
	} {
		f, err := coefficients(polynomial)
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := largestRoot(f).Float64(); math.Abs(got-want) > 1e-14 {
			t.Errorf("%s: %g, want %g", polynomial, got, want)
		}
	}
}

func TestChartAxes(t *testing.T) {
	chart := Chart{"title", []Series{{Name: "curve", Points: []Point{{5, 10, 8, 12}, {50, 0, 0, 1}}, Marks: []Point{{Size: 9, Percent: 33}}}}}
	got := svgText(t, func(path string) error { return Charts(path, []Chart{chart}, "caption") })
	if want := "0%|10%|20%|30%|40%|5|9|50|size n (logarithmic)|title|curve|caption"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOtherExtensionIsRefused(t *testing.T) {
	if err := Charts(filepath.Join(t.TempDir(), "p.pdf"), nil, ""); err == nil {
		t.Error("no error")
	}
}

func TestProgramDoesNotLinkPackagePlot(t *testing.T) {
	packages, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "../../cmd/cospec").Output()
	if err != nil || slices.Contains(strings.Fields(string(packages)), "gonum.org/v1/plot") {
		t.Errorf("go list: %v; gonum.org/v1/plot would slow every start", err)
	}
}
