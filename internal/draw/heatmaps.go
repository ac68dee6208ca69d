package draw

import (
	"image"
	"image/color"
	"math"
	"math/big"
	"strings"

	"gonum.org/v1/plot/vg"
)

const (
	mostLabelled = 12  // rows whose cells have room for their entries
	mostOutlined = 100 // rows drawn as shapes; a larger matrix is embedded as an image
)

// heatMaps shows matrices as grids of colour, on one scale.
type heatMaps struct {
	sides []side
	// shades[side][i][j] is the entry over the largest magnitude of an entry.
	shades  [][][]float64
	largest *big.Float
	root    *big.Float // the value taken for a; nil if no entry needs it
}

func newHeatMaps(sides []side, polynomial string) (*heatMaps, error) {
	h := &heatMaps{sides: sides, largest: new(big.Float)}
	values := map[string]*big.Float{}
	for _, s := range sides {
		for _, row := range s.matrix {
			for _, entry := range row {
				if values[entry] != nil {
					continue
				}
				value, err := h.evaluate(entry, polynomial)
				if err != nil {
					return nil, err
				}
				values[entry] = value
				if magnitude := new(big.Float).Abs(value); magnitude.Cmp(h.largest) > 0 {
					h.largest = magnitude
				}
			}
		}
	}
	for _, s := range sides {
		shades := make([][]float64, len(s.matrix))
		for i, row := range s.matrix {
			shades[i] = make([]float64, len(row))
			for j, entry := range row {
				if value := values[entry]; value.Sign() != 0 {
					shades[i][j], _ = new(big.Float).SetPrec(53).Quo(value, h.largest).Float64()
				}
			}
		}
		h.shades = append(h.shades, shades)
	}
	return h, nil
}

func (h *heatMaps) evaluate(entry, polynomial string) (*big.Float, error) {
	number, err := coefficients(entry)
	if err != nil {
		return nil, err
	}
	if len(number) <= 1 {
		value, _ := horner(number, new(big.Float))
		return value, nil
	}
	if h.root == nil {
		f, err := coefficients(polynomial)
		if err != nil {
			return nil, err
		}
		h.root = largestRoot(f)
	}
	value, _ := horner(number, h.root)
	return value, nil
}

func (h *heatMaps) legend() string {
	largest := h.largest.Text('g', 4)
	parts := []string{"From blue (−" + largest + ") through white to red (" + largest + ")."}
	if h.root != nil {
		parts = append(parts, "The root a is "+h.root.Text('g', 6)+".")
	}
	if h.sides[0].block != nil {
		parts = append(parts, "Orange bars: the rows that Q mixes.")
	}
	return strings.Join(parts, "   ")
}

// shade mixes white with red or blue, leaving black text readable.
func shade(value float64) color.RGBA {
	full := color.RGBA{225, 95, 80, 255}
	if value < 0 {
		full = color.RGBA{80, 145, 210, 255}
	}
	mix := func(channel uint8) uint8 { return 255 - uint8(math.Round(math.Abs(value)*float64(255-channel))) }
	return color.RGBA{mix(full.R), mix(full.G), mix(full.B), 255}
}

func (h *heatMaps) paint(c *canvas, corner point, size float64, index int) {
	width := size - 30
	s, shades := h.sides[index], h.shades[index]
	corner, cell := corner.plus(15, 15), width/float64(len(shades))
	if len(shades) > mostOutlined {
		c.target.DrawImage(vg.Rectangle{Min: c.place(corner.plus(0, width)), Max: c.place(corner.plus(width, 0))}, pixels(shades))
	} else {
		paintCells(c, corner, cell, s, shades)
	}
	c.stroke(grey, 0.6, c.rectangle(corner, width, width))
	for i, inBlock := range s.block {
		if inBlock {
			c.fill(orange, c.rectangle(corner.plus(cell*float64(i), -7), max(cell, 1), 4))
			c.fill(orange, c.rectangle(corner.plus(-7, cell*float64(i)), 4, max(cell, 1)))
		}
	}
}

func paintCells(c *canvas, corner point, cell float64, s side, shades [][]float64) {
	for i, row := range shades {
		for j, value := range row {
			at := corner.plus(cell*float64(j), cell*float64(i))
			if value != 0 {
				c.fill(shade(value), c.rectangle(at, cell, cell))
			}
			label := strings.NewReplacer("*", "", " ", "", "-", "−").Replace(s.matrix[i][j])
			if size := c.fitted(10, 0.88*cell, label); len(shades) <= mostLabelled && size >= 4.5 {
				c.text(ink, size, at.plus(cell/2, cell/2), centred, label)
			}
		}
	}
}

func pixels(shades [][]float64) image.Image {
	picture := image.NewRGBA(image.Rect(0, 0, len(shades), len(shades)))
	for i, row := range shades {
		for j, value := range row {
			picture.SetRGBA(j, i, shade(value))
		}
	}
	return picture
}

// heatRow shows the sides as heat maps.
func heatRow(sides []side, polynomial string) (row, error) {
	h, err := newHeatMaps(sides, polynomial)
	if err != nil {
		return row{}, err
	}
	r := row{legend: h.legend()}
	for i, s := range sides {
		r.panels = append(r.panels, panel{s.caption, func(c *canvas, corner point, size float64) { h.paint(c, corner, size, i) }})
	}
	return r, nil
}
