package output

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	legendLine  vg.Length = 12
	legendPad   vg.Length = 8
	sampleWidth vg.Length = 26
	labelOffset           = sampleWidth + 4
	widestLabel           = pageWidth / 3
)

// legendEntry is a label beside a sample of what it names.
type legendEntry struct {
	label  string
	sample plot.Thumbnailer
}

func lineEntry(label string, style draw.LineStyle) legendEntry {
	return legendEntry{label, &plotter.Line{LineStyle: style}}
}

// swatchEntry names a filled area.
func swatchEntry(label string, fill color.Color) legendEntry {
	return legendEntry{label, &plotter.Polygon{Color: fill}}
}

func legendStyle() draw.TextStyle { return textStyle(tickSize, draw.XLeft, draw.YBottom) }

// legendWidth is the width of the entries in one column, with the gap before it.
func legendWidth(entries []legendEntry) (width vg.Length) {
	for _, entry := range entries {
		width = max(width, legendPad+labelOffset+min(legendStyle().Width(entry.label), widestLabel))
	}
	return width
}

func legendGrid(entries []legendEntry, width vg.Length) (columns, rows int) {
	columns = max(1, int(width/(legendWidth(entries)+legendPad)))
	rows = (len(entries) + columns - 1) / columns
	return (len(entries) + rows - 1) / rows, rows
}

func drawLegendBelow(c draw.Canvas, entries []legendEntry) {
	if len(entries) == 0 {
		return
	}
	columns, rows := legendGrid(entries, c.Size().X)
	pitch := legendWidth(entries) + legendPad
	corner := vg.Point{X: c.Center().X - pitch*vg.Length(columns)/2 + legendPad, Y: c.Max.Y}
	for first := 0; first < len(entries); first += rows {
		drawLegendColumn(c, corner, entries[first:min(first+rows, len(entries))])
		corner.X += pitch
	}
}

func drawLegendColumn(c draw.Canvas, topLeft vg.Point, entries []legendEntry) {
	for i, entry := range entries {
		corner := vg.Point{X: topLeft.X, Y: topLeft.Y - vg.Length(i+1)*legendLine + 2}
		c.Rectangle = vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: sampleWidth, Y: legendLine - 4})}
		entry.sample.Thumbnail(&c)
		c.FillText(legendStyle(), corner.Add(vg.Point{X: labelOffset, Y: 0.5}), shorten(entry.label, legendStyle(), widestLabel))
	}
}
