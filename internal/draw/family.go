package draw

import (
	"fmt"
	"math/big"
	"strconv"

	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/record"
)

// Family is the graphs that were found to have one spectrum.
type Family struct {
	Kind graphs.Kind
	// Adjacency holds their adjacency matrices. It may be empty.
	Adjacency [][][]int64
	// Complete says that there is no other graph.
	Complete, AssumesGRH bool
	// Spectrum is shown where there is no graph to take the eigenvalues from.
	Spectrum string
}

// Graphs draws a family, with the vertices numbered from 0 as in graph6.
func Graphs(path string, f Family) error {
	s := sheet{title: f.title()}
	switch {
	case !f.Complete:
		s.subtitle = "Only a part of the search was done, so there may be others."
	case f.AssumesGRH:
		s.subtitle = assumingGRH
	}
	s.subtitle = withShown(s.subtitle, len(f.Adjacency))
	if len(f.Adjacency) == 0 {
		return s.save(path)
	}
	var panels []panel
	for i, g := range f.Adjacency[:min(len(f.Adjacency), mostShown)] {
		p, err := graphPanel(fmt.Sprintf("Graph %d", i+1), g)
		if err != nil {
			return err
		}
		panels = append(panels, p)
	}
	m, err := matrixOf(f.Adjacency[0], f.Kind)
	if err != nil {
		return err
	}
	s.size, s.rows = len(m), grid(panels, "")
	s.spectrum = newSpectrum(capital(spectrumName(f.Kind)), convert(m, func(x int64) float64 { return float64(x) }), big.NewFloat(1))
	return s.save(path)
}

func (f Family) title() string {
	name := spectrumName(f.Kind)
	some := counted(len(f.Adjacency), "graph has", "graphs have") + " this " + name + upToSwitching(f.Kind)
	switch given := name + " " + shortened(f.Spectrum, 60); {
	case len(f.Adjacency) == 0 && f.Complete:
		return "No graph has the " + given
	case len(f.Adjacency) == 0:
		return "No graph was found with the " + given
	case f.Complete:
		return "Exactly " + some
	}
	return "At least " + some
}

// graphPanel shows a graph, or its adjacency matrix if it is too large to draw.
func graphPanel(caption string, g signed) (panel, error) {
	if g.isLegible() {
		d := drawing{graph: g, places: layOut(len(g), g.joined), names: numbered(len(g), 0)}
		return panel{caption, d.paint}, nil
	}
	entries := record.Matrix(convert(g, func(x int64) string { return strconv.FormatInt(x, 10) }))
	r, err := heatRow([]side{{caption: caption + ", by its adjacency matrix", matrix: entries}}, "a")
	if err != nil {
		return panel{}, err
	}
	return r.panels[0], nil
}

func convert[T any](m [][]int64, f func(int64) T) [][]T {
	rows := make([][]T, len(m))
	for i, row := range m {
		for _, x := range row {
			rows[i] = append(rows[i], f(x))
		}
	}
	return rows
}
