package output

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// panel is one pair of axes in the package's style. Add takes any gonum plotter;
// an image is scaled without blending its colours.
type panel struct {
	*plot.Plot
	// gonum would leave a gap above a logarithmic axis for its label, so the panel draws that.
	title, yLabel string
	// share is the width of the data area, relative to the others in its row.
	share float64
	// legend stands to the right of the data.
	legend []legendEntry
}

// newPanel returns a panel with a light grid. Any of the texts may be empty.
func newPanel(title, xLabel, yLabel string) *panel {
	p := &panel{Plot: plot.New(), title: title, yLabel: yLabel, share: 1}
	p.BackgroundColor = nil
	p.X.Label.Text, p.X.Label.Padding = xLabel, 2
	styleAxis(&p.X)
	styleAxis(&p.Y)
	p.Add(&plotter.Grid{Vertical: gridLine, Horizontal: gridLine})
	return p
}

func styleAxis(axis *plot.Axis) {
	axis.Label.TextStyle = textStyle(labelSize, draw.XCenter, draw.YBottom)
	axis.Tick.Label = textStyle(tickSize, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign)
	axis.LineStyle, axis.Tick.LineStyle = axisLine, axisLine
	axis.Padding, axis.Tick.Length = 0, 3
	axis.Tick.Marker = plot.TickerFunc(linearTicks)
}

// addLine draws a line through points, which must be finite, and positive on a
// logarithmic axis. It widens the axes to hold them, and is clipped to any range set later.
func (p *panel) addLine(points plotter.XYs, style draw.LineStyle) {
	if len(points) > 0 {
		line := &plotter.Line{XYs: points, LineStyle: style}
		p.Add(struct { // without the line's glyph boxes, which would part the axes
			plot.Plotter
			plot.DataRanger
		}{line, line})
	}
}

// margins is the room that a panel's title and axes take around its data.
type margins struct{ left, right, bottom, top vg.Length }

// labelRoom is what a line of text takes beside the axes.
const labelRoom vg.Length = 13

func (p *panel) margins() margins {
	m := p.axisMargins(vg.Point{X: pageWidth / 2, Y: pageWidth / 2})
	if p.title != "" {
		m.top += labelRoom
	}
	if p.yLabel != "" {
		m.left += labelRoom
	}
	return m
}

func (p *panel) axisMargins(size vg.Point) margins {
	data := p.DataCanvas(draw.Canvas{Rectangle: vg.Rectangle{Max: size}})
	return margins{left: data.Min.X, right: size.X - data.Max.X, bottom: data.Min.Y, top: size.Y - data.Max.Y}
}

// drawAround draws the panel so that its data fill the given area.
func (p *panel) drawAround(data draw.Canvas) {
	ticker := p.X.Tick.Marker
	defer func() { p.X.Tick.Marker = ticker }()
	p.X.Tick.Marker = plot.ConstantTicks(uncrowdedTicks(p.X, data.Size().X))
	whole := data
	for range 2 { // the overhang of a tick label depends a little on the size
		m := p.axisMargins(whole.Size())
		whole = draw.Crop(data, -m.left, m.right, -m.bottom, m.top)
	}
	p.Draw(whole)
	if p.yLabel != "" {
		style := textStyle(labelSize, draw.XCenter, draw.YBottom)
		style.Rotation = math.Pi / 2
		data.FillText(style, vg.Point{X: whole.Min.X - 5, Y: data.Center().Y}, p.yLabel)
	}
	if p.title != "" {
		style := textStyle(labelSize, draw.XLeft, draw.YBottom)
		data.FillText(style, vg.Point{X: data.Min.X, Y: data.Max.Y + 5}, shorten(p.title, style, data.Size().X))
	}
	drawLegendColumn(data, vg.Point{X: whole.Max.X + legendPad, Y: data.Max.Y}, p.legend)
}
