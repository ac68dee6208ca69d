package draw

import (
	"fmt"
	"slices"

	"github.com/cospec/cospec/internal/record"
)

const (
	mostMates = 24 // a taller picture opens badly
	panel     = 260.0
	heading   = 34.0
	rowHeight = panel + 54
)

// A side is one matrix of a pair, with the indices that the conjugator mixes.
type side struct {
	name   string
	matrix record.Matrix
	block  []bool
}

// A view paints the sides of one row, each in a square panel, and explains itself.
type view interface {
	paint(c *canvas, corner point, index int)
	legend() string
}

// File draws the matrix of a record beside each of its mates, or alone if it has none.
func File(path string, r *record.Record) error {
	if len(r.Matrix) == 0 {
		return fmt.Errorf("cannot draw input %d: it has no matrix", r.Index)
	}
	rows, title := pairs(r), titleOf(r)
	views := make([]view, len(rows))
	for i, sides := range rows {
		if g, ok := newGraphs(sides, r.Settings.GraphMatrix); ok {
			views[i] = g
			continue
		}
		h, err := newHeatMaps(sides, r.Field.Polynomial)
		if err != nil {
			return fmt.Errorf("cannot draw input %d: %w", r.Index, err)
		}
		views[i] = h
	}
	width := panel*float64(len(rows[0])) + 40
	return save(path, width, heading+rowHeight*float64(len(rows)), func(c *canvas) {
		c.text(ink, c.fitted(13, width-20, title), point{width / 2, 16}, centred, title)
		for i, sides := range rows {
			top := heading + rowHeight*float64(i)
			c.stroke(faint, 0.8, c.line(point{10, top}, point{width - 10, top}))
			for j, s := range sides {
				corner := point{20 + panel*float64(j), top + 26}
				c.text(ink, c.fitted(11, panel-10, s.name), corner.plus(panel/2, -11), centred, s.name)
				views[i].paint(c, corner, j)
			}
			legend := views[i].legend()
			c.text(grey, c.fitted(9, width-20, legend), point{width / 2, top + rowHeight - 16}, centred, legend)
		}
	})
}

func titleOf(r *record.Record) string {
	field := r.Field.Name
	if r.Field.IsAny() {
		field = "any field"
	} else if field == "" {
		field = "Q"
	}
	if r.Status == record.RepeatedEigenvalue || r.Status == record.Error {
		return fmt.Sprintf("No answer over %s (%s)", field, r.Status)
	}
	if r.Settings.Entries != "" {
		field += ", of the kind " + r.Settings.Entries
	}
	if r.Settings.Generalized {
		field += ", generalized"
	}
	title := fmt.Sprintf("Mates over %s: %d (%s)", field, len(r.Mates), r.Status)
	if len(r.Mates) > mostMates {
		title += fmt.Sprintf(", the first %d shown", mostMates)
	}
	return title
}

func pairs(r *record.Record) (rows [][]side) {
	n := len(r.Matrix)
	if len(r.Mates) == 0 {
		return [][]side{{{"X", r.Matrix, make([]bool, n)}}}
	}
	for i, mate := range r.Mates[:min(len(r.Mates), mostMates)] {
		name := fmt.Sprintf("Mate %d", i+1)
		if mate.Q != nil {
			name += fmt.Sprintf(": level %s, block size %d", mate.Level, mate.BlockSize)
		}
		inX, inY := blocks(mate.Q, n)
		rows = append(rows, []side{{"X", r.Matrix, inX}, {name, mate.Y, inY}})
	}
	return rows
}

// blocks marks the rows and the columns of an orthogonal q, which may be nil, that
// have several non-zero entries: those that hold an entry other than 0 and ±1.
func blocks(q record.Matrix, n int) (rows, columns []bool) {
	rows, columns = make([]bool, n), make([]bool, n)
	for i, row := range q {
		for j, entry := range row {
			if !isSign(entry) {
				rows[i], columns[j] = true, true
			}
		}
	}
	return rows, columns
}

func isSign(entry string) bool { return entry == "0" || entry == "1" || entry == "-1" }

func (s side) hasBlock() bool { return slices.Contains(s.block, true) }
