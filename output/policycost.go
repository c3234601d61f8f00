package output

import (
	"image/color"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/output/internal/drawing"
)

// Colours stand for actions, so these lines have none.
var (
	scheduleLine = draw.LineStyle{Color: color.Black, Width: 1.2}
	powerLine    = draw.LineStyle{Color: color.Gray{0x70}, Width: 1.2, Dashes: []vg.Length{5, 2}}
	boundLine    = draw.LineStyle{Color: color.Black, Width: 0.7, Dashes: []vg.Length{0.8, 1.6}}
)

// runCurves holds a run's cost over its steps, and its cash over its cost.
type runCurves struct {
	cost, cash plotter.XYs
	style      draw.LineStyle
	converged  bool
}

// powerShown cuts power iteration short if it never converges, as it would dwarf the schedule.
func (s *scene) powerShown() blockmodel.Run {
	const stepsShown = 3 // for each of the schedule's
	power := s.Power
	if !power.Converged {
		power.Schedule = power.Schedule[:min(len(power.Schedule), stepsShown*len(s.Best.Schedule))]
	}
	return power
}

// costsFarApart calls for a logarithmic axis: on a linear one the schedule would keep to the lowest tenth.
func (s *scene) costsFarApart() bool {
	const ratio = 10
	return s.Best.Cost > 0 && float64(len(s.powerShown().Schedule))*s.Model.Cost(s.Model.All()) > ratio*s.Best.Cost
}

func (s *scene) curves() []runCurves {
	return []runCurves{s.curvesOf(s.powerShown(), powerLine), s.curvesOf(s.Best, scheduleLine)}
}

func (s *scene) curvesOf(run blockmodel.Run, style draw.LineStyle) runCurves {
	noCash := s.Eps / 1000 // a logarithmic axis has no zero
	curves := runCurves{style: style, converged: run.Converged}
	sample := curveSample(len(run.Schedule))
	for i, moves := range countMoves(run.Schedule, s.Model.Blocks(), sample) {
		cost := costOfMoves(s.Model, moves)
		if cost == 0 && s.costsFarApart() {
			continue
		}
		curves.cost = append(curves.cost, plotter.XY{X: float64(sample[i]), Y: cost})
		curves.cash = append(curves.cash, plotter.XY{X: cost, Y: max(blockmodel.Norm(run.Cash[sample[i]]), noCash)})
	}
	return curves
}

func addRun(p *drawing.Panel, points plotter.XYs, run runCurves) {
	end := points[len(points)-1]
	p.AddLine(points, run.style)
	if run.converged {
		p.Add(drawing.PlotterFunc(func(c draw.Canvas, p *plot.Plot) {
			x, y := p.Transforms(&c)
			c.DrawGlyphNoClip(draw.GlyphStyle{Color: run.style.Color, Radius: 2, Shape: draw.CircleGlyph{}}, vg.Point{X: x(end.X), Y: y(end.Y)})
		}))
	}
}

// startAtZero also leaves a little room past the end of the longest line.
func startAtZero(axis *plot.Axis) {
	axis.Min, axis.Max = 0, 1.05*axis.Max
	if axis.Max == 0 {
		axis.Max = 1
	}
}

func (s *scene) scaleCost(axis *plot.Axis) {
	const mostBelow = 1000 // the first steps of a long run would take up half of the axis
	if s.costsFarApart() {
		axis.Min = max(axis.Min, s.Best.Cost/mostBelow)
		drawing.UseLogScale(axis)
	} else {
		startAtZero(axis)
	}
}

func (s *scene) showsBound() bool { return !s.Optimal() && s.LowerBound > 0 }

func (s *scene) costPanel(curves []runCurves, titleRoom vg.Length) *drawing.Panel {
	p := drawing.NewPanel(s.costTitle(titleRoom), "step", "cumulative cost")
	for _, run := range curves {
		addRun(p, run.cost, run)
	}
	startAtZero(&p.X)
	s.scaleCost(&p.Y)
	if s.showsBound() {
		low, high := p.Y.Min, p.Y.Max
		p.AddLine(plotter.XYs{{Y: s.LowerBound}, {X: p.X.Max, Y: s.LowerBound}}, boundLine)
		p.Y.Min, p.Y.Max = low, high
	}
	p.X.Tick.Marker = plot.TickerFunc(stepTicks)
	s.explainIfEmpty(p)
	return p
}

func (s *scene) cashPanel(curves []runCurves) *drawing.Panel {
	p := drawing.NewPanel("Cash left", "cumulative cost", normLabel)
	for _, run := range curves {
		addRun(p, run.cash, run)
	}
	s.scaleCost(&p.X)
	drawing.UseLogScale(&p.Y)
	s.explainIfEmpty(p)
	return p
}

// costTitle leaves out what matters least sooner than have a number cut short.
func (s *scene) costTitle(room vg.Length) string {
	cost := "Cost " + costText(s.Best.Cost)
	if s.Best.Cost == 0 {
		return cost
	}
	if !s.Optimal() {
		cost += ", gap " + s.gap()
	}
	if !s.Power.Converged {
		return cost
	}
	ratio := " (ratio " + s.ratio() + ")"
	titles := []string{cost + ratio}
	if s.Optimal() {
		titles = []string{cost + " against " + costText(s.Power.Cost) + ratio, cost + ratio}
	}
	for _, title := range titles {
		if drawing.TextStyle(drawing.LabelSize, draw.XLeft, draw.YBottom).Width(title) <= room {
			return title
		}
	}
	return cost
}

func (s *scene) costEntries() []drawing.LegendEntry {
	entries := []drawing.LegendEntry{drawing.LineEntry("power iteration", powerLine)}
	if !s.Power.Converged {
		entries[0].Label += " (not converged)"
	}
	if s.showsBound() {
		entries = append(entries, drawing.LineEntry("lower bound", boundLine))
	}
	return entries
}

// costText has up to seven digits, or all those of a whole part below a billion.
func costText(cost float64) string {
	if cost >= 1e9 || (cost > 0 && cost < 1e-3) {
		return drawing.Scientific(cost)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(cost, 'g', 7, 64), 64)
	_, decimals, _ := strings.Cut(strconv.FormatFloat(rounded, 'f', -1, 64), ".")
	return drawing.GroupDigits(cost, len(decimals))
}
