package output

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/output/internal/drawing"
)

// Past three blocks there are more actions than colours, so a lane is a block,
// and the shade tells whether it moves alone. Colours are left to the blocks themselves.
var (
	aloneColour    = color.Gray{0x38}
	togetherColour = color.Gray{0x98}
	stretchShade   = color.Gray{0xee}
)

// lane has a bar at each step that it takes.
type lane struct {
	colour color.Color
	takes  func(blockmodel.Action) bool
}

// laneLine is a line of the schedule's plot: an action with one lane, or a block with two.
type laneLine struct {
	label string
	lanes []lane
}

// colouredActions lists the model's actions, or none if they outnumber the colours.
func (s *scene) colouredActions() []blockmodel.Action {
	if s.Model.Blocks() > 3 {
		return nil
	}
	actions := blockmodel.ThreeBlockActions()
	return slices.DeleteFunc(actions[:], func(action blockmodel.Action) bool { return action&^s.Model.All() != 0 })
}

func blockSet(action blockmodel.Action) string {
	if text := action.String(); text[0] != '{' {
		return "{" + text + "}"
	}
	return action.String()
}

func (s *scene) laneLines() (axisLabel string, lines []laneLine) {
	for _, action := range s.colouredActions() {
		lines = append(lines, laneLine{blockSet(action), []lane{{actionColour(action), func(taken blockmodel.Action) bool { return taken == action }}}})
	}
	if lines != nil {
		return "blocks moved", lines
	}
	for block := range s.Model.Blocks() {
		alone := blockmodel.Green(block)
		lines = append(lines, laneLine{drawing.Shorten(s.blockName(block), drawing.LegendStyle(), vg.Inch), []lane{
			{aloneColour, func(taken blockmodel.Action) bool { return taken == alone }},
			{togetherColour, func(taken blockmodel.Action) bool { return taken != alone && taken.Has(block) }},
		}})
	}
	return "block", lines
}

// nameSuffix gives the user's name for an action of one block.
func (s *scene) nameSuffix(action blockmodel.Action) string {
	for block, name := range s.Model.Spec().Names {
		if action == blockmodel.Green(block) {
			return ": " + name
		}
	}
	return ""
}

// actionsPanel shows shares of the steps if there are more than mostBars.
func (s *scene) actionsPanel(mostBars int) *drawing.Panel {
	title := "Action at each step"
	axisLabel, lines := s.laneLines()
	var bins []stepBin
	if len(s.Best.Schedule) > mostBars {
		bins = binSteps(s.Best.Schedule)
		title, lines = "Shares of the steps", withShares(lines, bins)
	}
	p := drawing.NewPanel(title, "step", axisLabel)
	var ticks plot.ConstantTicks
	for height, line := range lines {
		ticks = append(ticks, plot.Tick{Value: float64(height), Label: line.label})
	}
	p.Add(drawing.PlotterFunc(func(c draw.Canvas, p *plot.Plot) {
		x, y := p.Transforms(&c)
		if s.stretch != nil {
			band := c.Rectangle
			band.Min.X, band.Max.X = x(float64(s.stretch.joins)+0.5), x(float64(s.stretch.leaves)+0.5)
			c.FillPolygon(color.NRGBA{A: 0xff - stretchShade.Y}, drawing.Corners(band))
		}
		if bins != nil {
			drawShares(c, lines, bins, x, y)
			return
		}
		for height, line := range lines {
			for _, lane := range line.lanes {
				lane.draw(c, s.Best.Schedule, float64(height), x, y)
			}
		}
	}))
	p.X.Min, p.X.Max, p.X.Tick.Marker = 0, float64(len(s.Best.Schedule)+1), plot.TickerFunc(stepTicks)
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = -0.6, float64(len(lines))-0.4, ticks
	s.explainIfEmpty(p)
	return p
}

// draw keeps a rare step visible, and joins bars that print could not part.
func (l lane) draw(c draw.Canvas, schedule blockmodel.Schedule, height float64, x, y func(float64) vg.Length) {
	const halfSize, leastHalfWidth, leastGap = 0.38, 0.25, 0.45
	half := max((x(1)-x(0))*halfSize, leastHalfWidth)
	var bars []vg.Rectangle
	for step, action := range schedule {
		if !l.takes(action) {
			continue
		}
		centre := x(float64(step + 1))
		if len(bars) == 0 || centre-half > bars[len(bars)-1].Max.X+leastGap {
			bars = append(bars, vg.Rectangle{Min: vg.Point{X: centre - half, Y: y(height - halfSize)}})
		}
		bars[len(bars)-1].Max = vg.Point{X: centre + half, Y: y(height + halfSize)}
	}
	var path vg.Path
	for _, bar := range bars {
		path = append(path, bar.Path()...)
	}
	fill(c, l.colour, path)
}

func fill(c draw.Canvas, colour color.Color, path vg.Path) {
	if path != nil {
		c.SetColor(colour)
		c.Fill(path)
	}
}

func stepTicks(low, high float64) (ticks []plot.Tick) {
	for _, tick := range drawing.LinearTicks(low, high) {
		if whole := math.Round(tick.Value); math.Abs(tick.Value-whole) < 1e-6 {
			ticks = append(ticks, plot.Tick{Value: whole, Label: drawing.GroupDigits(whole, 0)})
		}
	}
	return ticks
}

func (s *scene) explainIfEmpty(p *drawing.Panel) {
	if len(s.Best.Schedule) == 0 {
		p.Add(drawing.PlotterFunc(func(c draw.Canvas, _ *plot.Plot) {
			at := vg.Point{X: c.Center().X, Y: c.Y(0.56)}
			c.FillText(drawing.TextStyle(drawing.TickSize, draw.XCenter, draw.YBottom), at, "No steps: the starting cash is within ε")
		}))
	}
}
