package sample

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// The expected lines come from a separate program in arbitrary-precision arithmetic.
// They are a promise: published censuses name only a seed.
func TestMatricesNeverChange(t *testing.T) {
	for _, c := range []struct {
		ensemble    string
		size        int
		seed, index uint64
		want        string
	}{
		{"uniform:-100:100", 3, 1, 0, "[[52,79,27],[79,100,33],[27,33,9]]"},
		{"uniform:-100:100", 3, 1, 1000000000000, "[[78,-36,-24],[-36,28,-86],[-24,-86,46]]"},
		{"signed", 3, 2, 5, "[[0,1,-1],[1,0,-1],[-1,-1,0]]"},
		{"loops", 4, 0, 0, "[[1,0,0,0],[0,0,1,1],[0,1,1,0],[0,1,0,1]]"},
		{"simple", 5, 7, 1, "[[0,0,0,0,1],[0,0,0,1,1],[0,0,0,0,0],[0,1,0,0,0],[1,1,0,0,0]]"},
		{"uniform:-1:9223372036854775807", 2, 3, 4, "[[2550629010177008758,6788304717364898197],[6788304717364898197,5539021444589375402]]"},
	} {
		e, err := ParseEnsemble(c.ensemble)
		if err != nil {
			t.Fatal(err)
		}
		if got := string(AppendLine(nil, e.Matrix(c.size, c.seed, c.index))); got != c.want+"\n" {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestWholeMatricesAreUniform(t *testing.T) {
	const cells, draws = 729, 729 * 50 // the signed matrices of size 3
	signed := Ensemble{Low: -1, High: 1}
	for name, draw := range map[string]func(uint64) [][]int64{
		"over indices": func(k uint64) [][]int64 { return signed.Matrix(3, 1, k) },
		"over seeds":   func(k uint64) [][]int64 { return signed.Matrix(3, k, 0) },
	} {
		counts := map[string]float64{}
		for k := range uint64(draws) {
			counts[string(AppendLine(nil, draw(k)))]++
		}
		chiSquared := 0.0
		for _, count := range counts {
			excess := count - draws/cells
			chiSquared += excess * excess / (draws / cells)
		}
		if p := (distuv.ChiSquared{K: cells - 1}).CDF(chiSquared); len(counts) != cells || p < 0.001 || p > 0.999 {
			t.Errorf("%s: %d distinct matrices, chi-squared quantile %g", name, len(counts), p)
		}
	}
}

func TestWidestRangeTakesBothSigns(t *testing.T) {
	line := string(AppendLine(nil, Ensemble{Low: math.MinInt64, High: math.MaxInt64}.Matrix(10, 1, 0)))
	if negative := strings.Count(line, "-"); negative < 25 || negative > 75 {
		t.Errorf("%d of 100 entries are negative", negative)
	}
}

func TestBadEnsembles(t *testing.T) {
	for text, want := range map[string]string{
		"":              "unknown ensemble",
		"uniform:1":     "unknown ensemble",
		"normal:0:1":    "unknown ensemble",
		"uniform:0:1.5": `"1.5" is not a 64-bit integer`,
		"uniform:2:1":   "LO is above HI",
	} {
		if _, err := ParseEnsemble(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
