package draw

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
)

const spectrumHeight = 104

// A spectrum holds eigenvalues in floating point, for the eye only.
type spectrum struct {
	name string
	// lines are by decreasing value. Eigenvalues that round alike share one.
	lines []spectralLine
}

type spectralLine struct {
	value        float64 // in units of the matrix's scale
	text         string
	multiplicity int
}

// newSpectrum takes the matrix scale·m, and returns nil if its eigenvalues do not converge.
func newSpectrum(name string, m [][]float64, scale *big.Float) *spectrum {
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(len(m), slices.Concat(m...)), false) {
		return nil
	}
	values := eigen.Values(nil)
	radius := max(-values[0], values[len(values)-1])
	s := &spectrum{name: name}
	for _, value := range slices.Backward(values) {
		text, last := rounded(value, radius, scale), len(s.lines)-1
		// Equal eigenvalues may fall on both sides of a rounding boundary.
		if last >= 0 && (text == s.lines[last].text || s.lines[last].value-value < 1e-12*radius) {
			s.lines[last].multiplicity++
		} else {
			s.lines = append(s.lines, spectralLine{value, text, 1})
		}
	}
	return s
}

// rounded writes value·scale to three decimals. In a spectrum too wide for those
// to be right, it keeps the first six digits of the spectral radius.
func rounded(value, radius float64, scale *big.Float) string {
	var text string
	if factor, _ := scale.Float64(); factor*radius < 1e7 {
		text = strconv.FormatFloat(value*factor, 'f', 3, 64)
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	} else if digits := 6 + math.Floor(math.Log10(math.Abs(value)/radius)); digits >= 1 {
		text = new(big.Float).Mul(big.NewFloat(value), scale).Text('g', int(digits))
	}
	if text == "" || text == "-0" {
		return "0"
	}
	return strings.Replace(text, "-", "−", 1)
}

// paint draws a number line, with a stem as high as each multiplicity, above the list.
func (s *spectrum) paint(c *canvas, corner point, width float64) {
	const axis, tallest, longestAxis = 56, 26, 520
	middle := corner.plus(width/2, 0)
	c.text(ink, 10, middle.plus(0, 14), centred, s.name+", rounded")
	first, last, span := s.lines[0], s.lines[len(s.lines)-1], min(width-40, longestAxis)
	foot := func(value float64) point {
		if len(s.lines) == 1 {
			return middle.plus(0, axis)
		}
		return middle.plus(span*((value-last.value)/(first.value-last.value)-0.5), axis)
	}
	c.stroke(grey, 0.8, c.line(middle.plus(-span/2-14, axis), middle.plus(span/2+14, axis)))
	most := slices.MaxFunc(s.lines, func(a, b spectralLine) int { return a.multiplicity - b.multiplicity }).multiplicity
	step := min(6, tallest/float64(most))
	for _, line := range s.lines {
		at := foot(line.value)
		if step < 4 || len(s.lines) > 60 {
			c.stroke(blue, min(2, 100/float64(len(s.lines))), c.line(at, at.plus(0, -max(2, step*float64(line.multiplicity)))))
			continue
		}
		for k := range line.multiplicity {
			c.fill(blue, c.circle(at.plus(0, -step*(float64(k)+0.6)), 0.42*step))
		}
	}
	c.text(slate, 8, foot(last.value).plus(0, 8), centred, last.text)
	if len(s.lines) > 1 {
		c.text(slate, 8, foot(first.value).plus(0, 8), centred, first.text)
	}
	for i, text := range s.list(func(text string) bool { return c.textWidth(9.5, text) <= width }) {
		c.text(ink, 9.5, middle.plus(0, axis+24+13*float64(i)), centred, text)
	}
}

// list writes the eigenvalues from left to right on one or two lines, or on none if they do not fit.
func (s *spectrum) list(fits func(string) bool) []string {
	var items []string
	for _, line := range slices.Backward(s.lines) {
		item := line.text
		if line.multiplicity > 1 {
			item += " (×" + strconv.Itoa(line.multiplicity) + ")"
		}
		items = append(items, item)
	}
	const comma = ",  "
	if whole := strings.Join(items, comma); fits(whole) {
		return []string{whole}
	}
	upper, lower := strings.Join(items[:len(items)/2], comma)+",", strings.Join(items[len(items)/2:], comma)
	if fits(upper) && fits(lower) {
		return []string{upper, lower}
	}
	return nil
}
