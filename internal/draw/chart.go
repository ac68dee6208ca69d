package draw

import (
	"image/color"
	"math"
	"slices"
	"strconv"
)

// Chart plots percentages against the size of the matrices.
type Chart struct {
	Title  string
	Series []Series
}

// Series is one curve of a Chart.
type Series struct {
	Name   string
	Points []Point // by increasing size
	// Marks are drawn as crosses in the same colour: figures to compare with.
	Marks []Point
}

// Point is a percentage with its confidence interval.
type Point struct {
	Size               int
	Percent, Low, High float64
}

const (
	chartWidth, chartHeight = 420.0, 250.0
	legendLine              = 12.0
)

// Charts draws the charts two abreast, above a caption.
func Charts(path string, charts []Chart, caption string) error {
	columns, rows, legend := min(max(len(charts), 1), 2), (len(charts)+1)/2, 0
	for _, chart := range charts {
		legend = max(legend, len(chart.Series))
	}
	width, step := chartWidth*float64(columns), chartHeight+legendLine*float64(legend)
	return save(path, width, step*float64(rows)+24, func(c *canvas) {
		for i, chart := range charts {
			chart.paint(c, point{chartWidth * float64(i%2), step * float64(i/2)})
		}
		c.text(grey, c.fitted(9, width-20, caption), point{width / 2, step*float64(rows) + 12}, centred, caption)
	})
}

// axes map sizes, on a logarithmic scale, and percentages into a frame.
type axes struct {
	corner        point
	width, height float64
	sizes         []int
	step, top     float64 // of the percentages
}

func (chart Chart) axes(corner point) axes {
	a := axes{corner: corner.plus(50, 32), width: chartWidth - 66, height: chartHeight - 76}
	highest := 0.0
	for _, series := range chart.Series {
		for _, p := range slices.Concat(series.Points, series.Marks) {
			a.sizes, highest = append(a.sizes, p.Size), max(highest, p.Percent, p.High)
		}
	}
	slices.Sort(a.sizes)
	a.sizes = slices.Compact(a.sizes)
	a.step = tickStep(highest)
	a.top = a.step * max(1, math.Ceil(highest/a.step))
	return a
}

// tickStep returns 1, 2 or 5 times a power of ten, such that at most six steps reach top.
func tickStep(top float64) float64 {
	if top <= 0 {
		return 1
	}
	unit := math.Pow(10, math.Floor(math.Log10(top/6)))
	for _, factor := range []float64{1, 2, 5} {
		if 6*factor*unit >= top {
			return factor * unit
		}
	}
	return 10 * unit
}

func (a axes) at(size int, percent float64) point {
	along := 0.5
	if first, last := float64(a.sizes[0]), float64(a.sizes[len(a.sizes)-1]); first < last {
		along = 0.03 + 0.94*math.Log(float64(size)/first)/math.Log(last/first)
	}
	return a.corner.plus(a.width*along, a.height*(1-percent/a.top))
}

func (a axes) paint(c *canvas) {
	for tick := 0.0; tick*a.step < a.top+a.step/2; tick++ {
		start := a.corner.plus(0, a.height*(1-tick*a.step/a.top))
		c.stroke(faint, 0.6, c.line(start, start.plus(a.width, 0)))
		c.text(ink, 9, start.plus(-5, 0), right, strconv.FormatFloat(tick*a.step, 'g', 3, 64)+"%")
	}
	labelled := math.Inf(-1)
	for _, size := range a.sizes {
		foot := a.at(size, 0)
		c.stroke(grey, 0.6, c.line(foot, foot.plus(0, 4)))
		if foot.x-labelled >= 15 {
			c.text(ink, 9, foot.plus(0, 11), centred, strconv.Itoa(size))
			labelled = foot.x
		}
	}
	c.text(ink, 9, a.corner.plus(a.width/2, a.height+25), centred, "size n (logarithmic)")
}

func (chart Chart) paint(c *canvas, corner point) {
	a := chart.axes(corner)
	a.paint(c)
	c.text(ink, c.fitted(11, a.width, chart.Title), a.corner.plus(a.width/2, -16), centred, chart.Title)
	colours := []color.Color{blue, vermilion, green, purple, orange, sky, ink}
	for i, series := range chart.Series {
		colour := colours[i%len(colours)]
		series.paint(c, a, colour)
		key := a.corner.plus(0, a.height+38+legendLine*float64(i))
		c.stroke(colour, 1, c.line(key, key.plus(16, 0)))
		c.fill(colour, c.circle(key.plus(8, 0), 2))
		c.text(ink, c.fitted(9, a.width-22, series.Name), key.plus(22, 0), left, series.Name)
	}
}

func (s Series) paint(c *canvas, a axes, colour color.Color) {
	for i, p := range s.Points {
		here := a.at(p.Size, p.Percent)
		if i > 0 {
			c.stroke(colour, 1, c.line(a.at(s.Points[i-1].Size, s.Points[i-1].Percent), here))
		}
		c.stroke(colour, 0.8, c.line(a.at(p.Size, p.Low), a.at(p.Size, p.High)))
		c.fill(colour, c.circle(here, 2))
	}
	for _, p := range s.Marks {
		here := a.at(p.Size, p.Percent)
		c.stroke(colour, 0.9, append(c.line(here.plus(-3, -3), here.plus(3, 3)), c.line(here.plus(-3, 3), here.plus(3, -3))...))
	}
}
