package output

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	pageMargin  vg.Length = 7
	panelGap    vg.Length = 12
	titleHeight vg.Length = 20
)

func (f *Figure) height() vg.Length {
	height := 2*pageMargin - panelGap
	if f.title != "" {
		height += titleHeight
	}
	for _, row := range f.rows {
		height += row.height + panelGap
	}
	if len(f.legend) > 0 {
		_, rows := legendGrid(f.legend, f.width-2*pageMargin)
		height += vg.Length(rows)*legendLine + panelGap/2
	}
	return height
}

func (f *Figure) draw(page draw.Canvas) {
	page.SetColor(color.White)
	page.Fill(page.Path())
	rest := draw.Crop(page, pageMargin, -pageMargin, pageMargin, -pageMargin)
	if f.title != "" {
		style := textStyle(titleSize, draw.XCenter, draw.YTop)
		rest.FillText(style, vg.Point{X: rest.Center().X, Y: rest.Max.Y}, shorten(f.title, style, rest.Size().X))
		rest.Max.Y -= titleHeight
	}
	for _, row := range f.rows {
		band := rest
		band.Min.Y = band.Max.Y - row.height
		f.drawRow(band, row)
		rest.Max.Y = band.Min.Y - panelGap
	}
	rest.Max.Y += panelGap / 2
	drawLegendBelow(rest, f.legend)
}

// drawRow shares the width among the panels' data areas, and lines those up.
func (f *Figure) drawRow(band draw.Canvas, row panelRow) {
	room := make([]margins, len(row.panels))
	free, shares := band.Size().X+panelGap, 0.0
	for column, p := range row.panels {
		room[column] = f.alignedMargins(row, column)
		free -= room[column].left + room[column].right + panelGap
		shares += p.share
	}
	left := band.Min.X
	for column, p := range row.panels {
		data := draw.Crop(band, 0, 0, room[column].bottom, -room[column].top)
		data.Min.X = left + room[column].left
		data.Max.X = data.Min.X + free*vg.Length(p.share/shares)
		p.drawAround(data)
		left = data.Max.X + room[column].right + panelGap
	}
}

// alignedMargins widens a panel's margins to those of its row and of its column.
func (f *Figure) alignedMargins(row panelRow, column int) margins {
	var widest margins
	for _, p := range row.panels {
		m := p.margins()
		widest.top, widest.bottom = max(widest.top, m.top), max(widest.bottom, m.bottom)
	}
	for _, other := range f.rows {
		sameShape := len(other.panels) == len(row.panels)
		if !sameShape && column > 0 {
			continue
		}
		p := other.panels[column]
		m := p.margins()
		widest.left = max(widest.left, m.left)
		if sameShape {
			widest.right = max(widest.right, m.right+legendWidth(p.legend))
		}
	}
	return widest
}
