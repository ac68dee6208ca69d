package draw

import (
	"math"
	"slices"
)

// mostShown bounds the mates or graphs of a picture, since a taller one opens badly.
const mostShown = 48

// A panel is a square with a caption above it.
type panel struct {
	caption string
	paint   func(c *canvas, corner point, size float64)
}

// A row is some panels side by side, with a legend that may be empty.
type row struct {
	panels []panel
	legend string
}

// A sheet is a whole picture: a heading, rows of panels, and the spectrum.
type sheet struct {
	title, subtitle string
	// size is that of the matrices.
	size     int
	rows     []row
	spectrum *spectrum // may be nil
}

// grid fills rows of up to four panels evenly, with the legend under the last.
func grid(panels []panel, legend string) (rows []row) {
	if len(panels) == 0 {
		return nil
	}
	columns := min(len(panels), 4)
	if len(panels) == 4 {
		columns = 2
	} else if slices.Contains([]int{5, 6, 9}, len(panels)) {
		columns = 3
	}
	for chunk := range slices.Chunk(panels, columns) {
		rows = append(rows, row{panels: chunk})
	}
	rows[len(rows)-1].legend = legend
	return rows
}

func (s *sheet) save(path string) error {
	const margin, captionHeight, legendHeight, leastWidth = 20, 24, 20, 460
	side := min(420, max(260, 60*math.Sqrt(float64(s.size))))
	heading, width := 36.0, float64(leastWidth)
	if s.subtitle != "" {
		heading += 16
	}
	tops := []float64{heading}
	for i, r := range s.rows {
		width = max(width, side*float64(len(r.panels))+2*margin)
		tops = append(tops, tops[i]+captionHeight+side)
		if r.legend != "" {
			tops[i+1] += legendHeight
		}
	}
	bottom := tops[len(s.rows)]
	height := bottom
	if s.spectrum != nil {
		height += spectrumHeight
	}
	return save(path, width, height, func(c *canvas) {
		rule := func(y float64) { c.stroke(faint, 0.8, c.line(point{10, y}, point{width - 10, y})) }
		c.text(ink, c.fitted(14, width-margin, s.title), point{width / 2, 18}, centred, s.title)
		c.note(10, point{width / 2, 37}, width-margin, s.subtitle)
		for i, r := range s.rows {
			rule(tops[i])
			for j, p := range r.panels {
				corner := point{(width-side*float64(len(r.panels)))/2 + side*float64(j), tops[i] + captionHeight}
				c.text(ink, c.fitted(11, side-10, p.caption), corner.plus(side/2, -8), centred, p.caption)
				p.paint(c, corner, side)
				// Without a border, a loose component could belong to either neighbour.
				if j > 0 {
					c.stroke(faint, 0.8, c.line(corner, corner.plus(0, side-10)))
				}
			}
			c.note(9, point{width / 2, tops[i+1] - 13}, width-margin, r.legend)
		}
		if s.spectrum != nil {
			rule(bottom)
			s.spectrum.paint(c, point{2 * margin, bottom}, width-4*margin)
		}
	})
}

// note writes a centred line of lesser text, if there is any.
func (c *canvas) note(size float64, anchor point, width float64, text string) {
	if text != "" {
		c.text(slate, c.fitted(size, width, text), anchor, centred, text)
	}
}
