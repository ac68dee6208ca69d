// Package draw makes pictures of graphs and matrices, and charts of counts, as SVG or PNG.
//
// It paints on gonum/plot's canvases and does not import the package plot itself,
// whose init parses twelve fonts in every run of the program.
package draw

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Okabe and Ito's colours, which stay distinct under colour blindness.
var (
	blue      = color.RGBA{0, 114, 178, 255}
	vermilion = color.RGBA{213, 94, 0, 255}
	green     = color.RGBA{0, 158, 115, 255}
	purple    = color.RGBA{204, 121, 167, 255}
	orange    = color.RGBA{230, 159, 0, 255}
	sky       = color.RGBA{86, 180, 233, 255}

	ink   = color.RGBA{34, 34, 34, 255}
	slate = color.RGBA{90, 90, 90, 255}
	grey  = color.RGBA{130, 130, 130, 255}
	faint = color.RGBA{225, 225, 225, 255}
	white = color.RGBA{255, 255, 255, 255}
)

// CheckPath returns an error unless the name ends in .svg or .png.
func CheckPath(path string) error {
	if kind := extension(path); kind != ".svg" && kind != ".png" {
		return fmt.Errorf("cannot draw to %q: the name must end in .svg or .png", path)
	}
	return nil
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// canvas has its origin at the top left, with y growing downwards, in points.
type canvas struct {
	target vg.Canvas
	height float64
	font   *opentype.Font
}

type point struct{ x, y float64 }

func (p point) plus(x, y float64) point { return point{p.x + x, p.y + y} }

// save paints a picture on white and writes it in the format that the name says.
func save(path string, width, height float64, paint func(*canvas)) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	sans, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		return err
	}
	var target interface {
		vg.Canvas
		io.WriterTo
	}
	if w, h := vg.Length(width), vg.Length(height); extension(path) == ".svg" {
		target = vgsvg.New(w, h)
	} else {
		target = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(144))}
	}
	c := &canvas{target, height, sans}
	c.fill(white, c.rectangle(point{}, width, height))
	paint(c)

	var file bytes.Buffer
	if _, err := target.WriteTo(&file); err != nil {
		return err
	}
	// vgsvg names one font family; a viewer that lacks it would fall back to a serif.
	picture := file.Bytes()
	if extension(path) == ".svg" {
		picture = bytes.ReplaceAll(picture, []byte("font-family:Liberation Sans;"), []byte("font-family:Liberation Sans,Arial,sans-serif;"))
	}
	return os.WriteFile(path, picture, 0o666)
}

func (c *canvas) place(p point) vg.Point {
	return vg.Point{X: vg.Length(p.x), Y: vg.Length(c.height - p.y)}
}

func (c *canvas) line(points ...point) (path vg.Path) {
	path.Move(c.place(points[0]))
	for _, p := range points[1:] {
		path.Line(c.place(p))
	}
	return path
}

func (c *canvas) rectangle(corner point, width, height float64) vg.Path {
	path := c.line(corner, corner.plus(width, 0), corner.plus(width, height), corner.plus(0, height))
	path.Close()
	return path
}

func (c *canvas) circle(centre point, radius float64) (path vg.Path) {
	path.Move(c.place(centre.plus(radius, 0)))
	path.Arc(c.place(centre), vg.Length(radius), 0, 2*math.Pi)
	path.Close()
	return path
}

func (c *canvas) fill(colour color.Color, path vg.Path) {
	c.target.SetColor(colour)
	c.target.Fill(path)
}

func (c *canvas) stroke(colour color.Color, width float64, path vg.Path, dashes ...vg.Length) {
	c.target.SetColor(colour)
	c.target.SetLineWidth(vg.Length(width))
	c.target.SetLineDash(dashes, 0)
	c.target.Stroke(path)
}

// An alignment is the share of a text's width that lies left of its anchor.
type alignment float64

const (
	left    alignment = 0
	centred alignment = 0.5
	right   alignment = 1
)

func (c *canvas) face(size float64) *font.Face {
	return &font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: vg.Length(size)}, Face: c.font}
}

func (c *canvas) textWidth(size float64, text string) float64 {
	return float64(c.face(size).Width(printable(text)))
}

// fitted returns the largest font size, up to size, at which the text fits the width.
func (c *canvas) fitted(size, width float64, text string) float64 {
	return size * min(1, width/c.textWidth(size, text))
}

// text writes one line, centred vertically on the anchor.
func (c *canvas) text(colour color.Color, size float64, anchor point, align alignment, text string) {
	c.target.SetColor(colour)
	c.target.FillString(*c.face(size), c.place(anchor.plus(-float64(align)*c.textWidth(size, text), 0.35*size)), printable(text))
}

// printable spells out control characters, which XML cannot hold.
func printable(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			safe.WriteRune(r)
		} else {
			safe.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return safe.String()
}
