package realize

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/notation"
	"github.com/cospec/cospec/algorithm/internal/shared/eigenvalues"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

var kinds = []graphs.Kind{graphs.Adjacency, graphs.Laplacian, graphs.Signless, graphs.Seidel, graphs.Distance}

func ask(t *testing.T, text string, kind graphs.Kind) *Question {
	t.Helper()
	written, err := notation.ParseSpectrum(t.Context(), text, 1000)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return testkit.Must(NewQuestion(t.Context(), written, kind))
}

func geng(t *testing.T, args string) []string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "nauty-geng", strings.Fields("-q "+args)...).Output()
	if err != nil {
		t.Fatal("nauty-geng: ", err)
	}
	return strings.Fields(string(output))
}

// questionOf returns nil if the graph has no such matrix.
func questionOf(t *testing.T, graph6 string, kind graphs.Kind) *Question {
	m := graphs.FromGraph6(graph6)
	if graphs.Convert(m, kind) != nil {
		return nil
	}
	return &Question{Kind: kind, Size: len(m), Spectrum: testkit.Must(eigenvalues.OfMatrix(t.Context(), exact.Ints(slices.Concat(m...)...), len(m)))}
}

func TestNoGraphHasAnObstacle(t *testing.T) {
	families := []string{"1", "2", "3", "4", "5", "6", "8 -d3 -D3", "9 -d4 -D4", "10 -d3 -D3", "10 -d4 -D4", "10 -d6 -D6", "12 -d2 -D2"}
	if testkit.Effort() >= 10 {
		families = append(families, "7", "8", "10 -d5 -D5", "12 -d3 -D3", "12 -d4 -D4", "12 -d5 -D5", "14 -d3 -D3")
	}
	for _, family := range families {
		for _, graph6 := range geng(t, family) {
			for _, kind := range kinds {
				if q := questionOf(t, graph6, kind); q != nil && q.Obstacle() != "" {
					t.Errorf("the %s matrix of %s: %s", kind, graph6, q.Obstacle())
				}
			}
		}
	}
}

func TestNoStronglyRegularGraphHasAnObstacle(t *testing.T) {
	// The Clebsch, Schläfli, Hoffman–Singleton, Gewirtz, M₂₂, Higman–Sims and McLaughlin
	// graphs. Several meet the Krein condition or the absolute bound with equality.
	all := []parameters{{16, 5, 0, 2}, {27, 16, 10, 8}, {50, 7, 0, 1}, {56, 10, 0, 2}, {77, 16, 0, 4}, {100, 22, 0, 6}, {275, 112, 30, 56}}
	for _, q := range []int64{5, 9, 13, 17, 25, 49} { // Paley graphs
		all = append(all, parameters{q, (q - 1) / 2, (q - 5) / 4, (q - 1) / 4})
	}
	for m := int64(4); m < 9; m++ { // triangular graphs, rook's graphs and complete multipartite graphs
		all = append(all, parameters{m * (m - 1) / 2, 2*m - 4, m - 2, 4}, parameters{m * m, 2*m - 2, m - 2, 2}, parameters{3 * m, 2 * m, m, 2 * m})
	}
	for _, p := range all {
		complement := parameters{p.n, p.n - p.k - 1, p.n - 2*p.k + p.mu - 2, p.n - 2*p.k + p.lambda}
		for _, p := range []parameters{p, complement} {
			for _, kind := range kinds {
				if reason := ask(t, p.String(), kind).Obstacle(); (reason != "") != (kind == graphs.Distance && p.mu == 0) {
					t.Errorf("the %s matrix of %v: %q", kind, p, reason)
				}
			}
		}
	}
}

func TestParametersGiveTheSpectrumOfTheirGraph(t *testing.T) {
	for text, graph6 := range map[string]string{
		"srg(10,3,0,1)": "IheA@GUAo", "srg(5,2,0,1)": "Dhc", "srg(4,3,2,0)": "C~", "srg(4,0,0,0)": "C?", "srg(4,1,0,0)": "C`", "srg(4,2,0,2)": "Cl",
	} {
		for _, kind := range kinds {
			if got, want := ask(t, text, kind), questionOf(t, graph6, kind); want != nil && !exact.Equal(got.Spectrum.Expand(), want.Spectrum.Expand()) {
				t.Errorf("the %s matrix of %s: got %v, want %v", kind, text, got.Spectrum, want.Spectrum)
			}
		}
	}
}

func TestEachObstacleIsNamed(t *testing.T) {
	for kind, cases := range map[graphs.Kind]map[string]string{
		graphs.Adjacency: {
			"1/2 -1/2":        "the eigenvalue 1/2 is not an algebraic integer",
			"2x^2 - 1":        "not an algebraic integer",
			"sqrt2 -1 0":      "a conjugate of the eigenvalue √2 is missing",
			"sqrt2^2 -sqrt2":  "the multiplicities 2 and 1",
			"x^3 - 2":         "not real",
			"3 1^5 -2^3":      "the trace is wrong: the eigenvalues add up to 2",
			"2 -2":            "twice the number of edges",
			"x^3 - 3x - 1":    "the coefficient of x^0 is -1",
			"1^2 -2":          "Σλ^3 is -6",
			"1^2 -1^2":        "",
			"srg(10,3,1,1)":   "the sides are 3 and 6",
			"srg(5,5,0,0)":    "the degree is not below",
			"srg(5,2,2,1)":    "more common neighbours",
			"srg(17,4,0,1)":   "which are not whole numbers",
			"srg(21,10,4,5)":  "not a sum of two squares",
			"srg(28,9,0,4)":   "Krein",
			"srg(50,21,4,12)": "absolute bound",
			"srg(49,16,3,6)":  "", // there is no such graph, but only a search shows it
			"3 1^5 -2^4 0":    "",
			"2^2 -2^2 0":      "more closed walks of length 4",
			"3^2 -3^2 0^5":    "below the mean degree",
			"3 1^3 0 -2^3":    "Hoffman",
		},
		graphs.Laplacian: {"0 1": "the trace is wrong", "0 0 4": "the squares of the degrees", "0 1 3": "", "1 1 4": "above 3", "0 1 2 3 4": "Kirchhoff"},
		graphs.Signless:  {"4 1 1 0": "", "3 3 1 -1": "negative"},
		graphs.Seidel:    {"1 -1 0": "n(n − 1) = 6", "x^3 - 3x - 1": "modulo 2"},
		graphs.Distance:  {"1 -1 0": "at least 6", "srg(6,2,1,0)": "not connected"},
	} {
		for text, want := range cases {
			if got := ask(t, text, kind).Obstacle(); !strings.Contains(got, want) || want == "" && got != "" {
				t.Errorf("%s, %s: got %q, want %q", kind, text, got, want)
			}
		}
	}
}

// Every list of n small integers is searched for, or refused, and must have
// as many graphs as nauty lists. Under Seidel those are not taken up to switching.
func TestIntegralSpectraHaveTheGraphsOfNauty(t *testing.T) {
	n := 5
	if testkit.Effort() >= 10 {
		n = 7
	}
	all := geng(t, fmt.Sprint(n))
	for _, kind := range kinds {
		want := map[string]int{}
		for _, graph6 := range all {
			if q := questionOf(t, graph6, kind); q != nil {
				want[fmt.Sprint(q.Spectrum.Expand())]++
			}
		}
		low, high := -int64(n), 2*int64(n)
		if kind == graphs.Laplacian || kind == graphs.Signless {
			low = 0
		}
		realized := 0
		eachMultiset(nil, n, low, high, func(roots []int64) {
			q := &Question{Kind: kind, Size: n}
			for _, root := range roots {
				q.Spectrum = testkit.Must(q.Spectrum.Times(t.Context(), exact.Ints(-root, 1), 1))
			}
			var found Work
			if q.Obstacle() == "" {
				found = testkit.Must(q.Search(t.Context(), Request{}))
			}
			got, want := len(found.Graph6), want[fmt.Sprint(q.Spectrum.Expand())]
			if realized += got; got != want && (kind != graphs.Seidel || got == 0 || got > want) {
				t.Errorf("%s, %v: %d graphs (%s), want %d", kind, roots, got, q.Obstacle(), want)
			}
		})
		if realized == 0 {
			t.Errorf("%s: no spectrum has a graph", kind)
		}
	}
}

func eachMultiset(start []int64, size int, low, high int64, visit func([]int64)) {
	if len(start) == size {
		visit(start)
		return
	}
	for x := low; x <= high; x++ {
		eachMultiset(append(start, x), size, x, high, visit)
	}
}
