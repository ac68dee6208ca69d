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
		"Orange vertices: the block of Q.   Blue edges: on one side only.   Dashed edges": {
			Matrix: matrix("0 1 0; 1 0 0; 0 0 0"), Mates: []record.Mate{{Y: matrix("1 0 0; 0 -1 0; 0 0 0"), Q: q}},
		},
		"red (2.828).   The root a is 1.41421.   Orange bars": {
			Matrix: matrix("0 0 2; 0 0 2; 2 2 0"), Mates: []record.Mate{{Y: matrix("0 0 2*a; 0 0 0; 2*a 0 0"), Q: q}},
		},
		"Mates over <K> & co: 0 (complete)|X|1|2|3": {
			Matrix: matrix("1 -1 0; -1 2 -1; 0 -1 1"), Settings: record.Settings{GraphMatrix: "laplacian"},
		},
		"red (1e+400)":       {Matrix: matrix("1" + strings.Repeat("0", 400))},
		"red (0)":            {Matrix: matrix(strings.Repeat(strings.Repeat("0 ", 101)+";", 100) + strings.Repeat("0 ", 101))},
		"the first 24 shown": {Matrix: matrix("0"), Mates: slices.Repeat([]record.Mate{{Y: matrix("1")}}, 25)},
	} {
		r.Field, r.Status = rootTwo, record.Complete
		if text := svgText(t, func(path string) error { return File(path, &r) }); !strings.Contains(text, want) {
			t.Errorf("missing %q in %q", want, text)
		}
	}
}

func TestBlockFollowsRowsAndColumns(t *testing.T) {
	rows, columns := blocks(matrix("0 3/5 4/5; 0 4/5 -3/5; -1 0 0"), 3)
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
