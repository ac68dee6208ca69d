package draw

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/record"
)

// A side is the input or a mate.
type side struct {
	caption string
	matrix  record.Matrix
	// block marks the indices that the conjugator mixes. It is nil if that is all of them, or not known.
	block []bool
}

// scene draws the matrices of one record.
type scene struct {
	*record.Record
	kind  graphs.Kind
	names []string
	// simple is the input as a simple graph, or nil.
	simple signed
	// layouts remembers each graph's, since the input stands in many rows.
	layouts map[string]layout
}

// File draws the matrix of a record with its mates, above its spectrum. The
// vertices have the given names; without names they count from 0, as in graph6.
func File(path string, r *record.Record, vertices ...string) error {
	n := len(r.Matrix)
	if n == 0 {
		return fmt.Errorf("cannot draw input %d: it has no matrix", r.Index)
	}
	if len(vertices) != n {
		vertices = numbered(n, 0)
	}
	sc := scene{Record: r, kind: graphs.Kind(r.Settings.GraphMatrix), names: vertices, layouts: map[string]layout{}}
	sc.simple = asSimple(r.Matrix, sc.kind)
	s, err := sc.sheet()
	if err != nil {
		return fmt.Errorf("cannot draw input %d: %w", r.Index, err)
	}
	return s.save(path)
}

func (sc *scene) sheet() (*sheet, error) {
	s := &sheet{title: titleOf(sc.Record, sc.simple != nil), subtitle: withShown(reservation(sc.Record), len(sc.Mates)), size: len(sc.Matrix)}
	input := side{caption: "The given matrix", matrix: sc.Matrix}
	name := "Spectrum"
	if sc.simple != nil {
		input.caption, name = "The given graph", capital(spectrumName(sc.kind))
	}
	values, err := newHeatMaps([]side{input}, sc.Field.Polynomial)
	if err != nil {
		return nil, err
	}
	s.spectrum = newSpectrum(name, values.shades[0], values.largest)
	s.rows, err = sc.rows(input)
	return s, err
}

// rows sets the input beside each mate, or once before them all where nothing
// is marked on it.
func (sc *scene) rows(input side) (rows []row, err error) {
	all, marked := []side{input}, false
	var pairs [][]side
	for i, mate := range sc.Mates[:min(len(sc.Mates), mostShown)] {
		x, y := input, side{caption: fmt.Sprintf("Mate %d", i+1), matrix: mate.Y}
		if mate.Q != nil {
			y.caption += fmt.Sprintf(": level %s, block size %d", shortened(mate.Level, 20), mate.BlockSize)
			x.block, y.block = blocks(mate.Q)
		}
		all, pairs, marked = append(all, y), append(pairs, []side{x, y}), marked || x.block != nil
	}
	if !marked {
		if drawn := sc.asGraphs(all); drawn != nil {
			r := sc.graphRow(all, drawn)
			return grid(r.panels, r.legend), nil
		}
	}
	if pairs == nil {
		pairs = [][]side{all}
	}
	for _, sides := range pairs {
		var r row
		if drawn := sc.asGraphs(sides); drawn != nil {
			r = sc.graphRow(sides, drawn)
		} else if r, err = heatRow(sides, sc.Field.Polynomial); err != nil {
			return nil, err
		}
		rows = append(rows, r)
	}
	return rows, nil
}

// asGraphs reads all sides as the record's kind of matrix of simple graphs, or
// else all as signed graphs with loops. It returns nil if neither can be drawn.
func (sc *scene) asGraphs(sides []side) []signed {
	var simple, asGiven []signed
	for _, s := range sides {
		simple, asGiven = append(simple, asSimple(s.matrix, sc.kind)), append(asGiven, asSigned(s.matrix))
	}
	for _, reading := range [][]signed{simple, asGiven} {
		if !slices.ContainsFunc(reading, func(g signed) bool { return !g.isLegible() }) {
			return reading
		}
	}
	return nil
}

func (sc *scene) graphRow(sides []side, drawn []signed) (r row) {
	var legend []string
	if sides[0].block != nil {
		legend = append(legend, "Orange vertices: those that Q mixes.")
	}
	var shared layout
	if isSmallSwitching(sides, drawn) {
		shared = layOut(len(sc.Matrix), func(i, j int) bool { return drawn[0].joined(i, j) || drawn[1].joined(i, j) })
		legend = append(legend, "Blue edges: on one side only.")
	}
	if slices.ContainsFunc(drawn, signed.hasNegative) {
		legend = append(legend, "Dashed edges: −1.")
	}
	for i, s := range sides {
		d := drawing{graph: drawn[i], places: shared, names: sc.names, block: s.block}
		if shared != nil {
			d.other = drawn[1-i]
		} else {
			d.places = sc.layOut(d.graph)
		}
		r.panels = append(r.panels, panel{s.caption, d.paint})
	}
	r.legend = strings.Join(legend, "   ")
	return r
}

func (sc *scene) layOut(g signed) layout {
	key := fmt.Sprint(g)
	if sc.layouts[key] == nil {
		sc.layouts[key] = layOut(len(g), g.joined)
	}
	return sc.layouts[key]
}

// isSmallSwitching reports whether a pair is best seen with its vertices in the same
// places: few vertices are mixed, and the rest stays. Forests are known by their shapes.
func isSmallSwitching(sides []side, drawn []signed) bool {
	block := sides[0].block
	if block == nil || !slices.Equal(block, sides[1].block) || drawn[0].isForest() || drawn[1].isForest() {
		return false
	}
	mixed := 0
	for i, inBlock := range block {
		if inBlock {
			mixed++
		}
		for j := range i {
			if !inBlock && !block[j] && drawn[0].joined(i, j) != drawn[1].joined(i, j) {
				return false
			}
		}
	}
	return mixed <= max(4, len(block)/2)
}

// blocks marks the rows and the columns of an orthogonal q that have several
// non-zero entries. It returns nil if all do.
func blocks(q record.Matrix) (rows, columns []bool) {
	rows, columns = make([]bool, len(q)), make([]bool, len(q))
	for i, row := range q {
		for j, entry := range row {
			if !isSign(entry) {
				rows[i], columns[j] = true, true
			}
		}
	}
	if !slices.Contains(rows, false) {
		return nil, nil
	}
	return rows, columns
}

func isSign(entry string) bool { return entry == "0" || entry == "1" || entry == "-1" }
