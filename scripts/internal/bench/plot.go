package main

import (
	"errors"
	"fmt"
	"os"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

type point struct{ x, mean, worst float64 }

func plotGrowth(path string, curves map[string][]point) error {
	var panels []*plot.Plot
	for _, section := range []string{bySize, byDigits, byDegree} {
		if len(curves[section]) == 0 {
			return fmt.Errorf("the plot needs the section %q", section)
		}
		var mean, worst plotter.XYs
		var ticks plot.ConstantTicks
		for _, p := range curves[section] {
			mean, worst = append(mean, plotter.XY{X: p.x, Y: p.mean}), append(worst, plotter.XY{X: p.x, Y: p.worst})
			ticks = append(ticks, plot.Tick{Value: p.x, Label: fmt.Sprint(p.x)})
		}
		p := plot.New()
		p.X.Label.Text, p.Y.Label.Text = section, "Seconds for one matrix"
		p.X.Scale, p.Y.Scale = plot.LogScale{}, plot.LogScale{}
		p.X.Tick.Marker, p.Y.Tick.Marker = ticks, plot.LogTicks{Prec: 1}
		p.Legend.Top, p.Legend.Left = true, true
		if err := plotutil.AddLinePoints(p, "worst", worst, "mean", mean); err != nil {
			return err
		}
		panels = append(panels, p)
	}
	image := vgimg.New(11*vg.Inch, 3.4*vg.Inch)
	pad := 4 * vg.Millimeter
	tiles := draw.Tiles{Rows: 1, Cols: len(panels), PadX: 2 * pad, PadTop: pad, PadBottom: pad, PadLeft: pad, PadRight: pad}
	for i, canvas := range plot.Align([][]*plot.Plot{panels}, tiles, draw.New(image))[0] {
		panels[i].Draw(canvas)
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = vgimg.PngCanvas{Canvas: image}.WriteTo(file)
	return errors.Join(err, file.Close())
}
