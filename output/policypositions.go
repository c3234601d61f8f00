package output

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/output/internal/drawing"
)

var meetingLine = draw.LineStyle{Color: drawing.Ink, Width: 0.4, Dashes: []vg.Length{2, 2}}

// blockColours start with those of the three-block actions, and leave out yellow, which is faint as a line.
var blockColours = []color.RGBA{drawing.Palette[3], drawing.Palette[5], drawing.Palette[2], drawing.Palette[4], drawing.Palette[1], drawing.Palette[0]}

// blockLine changes the dashes each time that the colours run out.
func blockLine(block int) draw.LineStyle {
	return draw.LineStyle{Color: blockColours[block%len(blockColours)], Width: 1.2, Dashes: drawing.Dashes[block/len(blockColours)%len(drawing.Dashes)]}
}

// blockFill changes the tint instead.
func blockFill(block int) color.Color {
	full, white := blockColours[block%len(blockColours)], []float64{0, 0.55, 0.3, 0.75}[block/len(blockColours)%4]
	tint := func(channel uint8) uint8 { return channel + uint8(white*float64(0xff-channel)) }
	return color.RGBA{tint(full.R), tint(full.G), tint(full.B), 0xff}
}

func (s *scene) blockName(block int) string {
	return strconv.Itoa(block+1) + s.nameSuffix(blockmodel.Green(block))
}

// positionCurves holds where the blocks stand in a sample of a run's states, counted from where they meet.
type positionCurves struct {
	steps, costs []float64
	// positions has a row for each state, by block.
	positions [][]float64
}

func (s *scene) newPositionCurves() positionCurves {
	sample := costSample(s.Model, s.Best.Schedule)
	unknown := slices.Repeat([]float64{math.NaN()}, s.Model.Blocks())
	c := positionCurves{positions: slices.Repeat([][]float64{unknown}, len(sample))}
	if s.frame != nil {
		c.positions = s.frame.Track(s.Best, sample)
	}
	for i, moves := range countMoves(s.Best.Schedule, s.Model.Blocks(), sample) {
		c.steps, c.costs = append(c.steps, float64(sample[i])), append(c.costs, costOfMoves(s.Model, moves))
	}
	return c
}

// addLines draws the dearest last, so that no other covers it.
func (c positionCurves) addLines(p *drawing.Panel, blocks []int, xs []float64, y func(position float64) float64) {
	for _, block := range blocks {
		points := make(plotter.XYs, len(xs))
		for i, x := range xs {
			points[i] = plotter.XY{X: x, Y: y(c.positions[i][block])}
		}
		p.AddLine(withoutIdlePoints(points), blockLine(block))
	}
}

// withoutIdlePoints drops the inner points of level stretches, on which most blocks spend most steps.
func withoutIdlePoints(points plotter.XYs) (kept plotter.XYs) {
	level := func(a, b plotter.XY) bool { return math.Abs(a.Y-b.Y) <= 1e-6*math.Abs(a.Y) }
	for i, point := range points {
		if i == 0 || i == len(points)-1 || !level(points[i-1], point) || !level(point, points[i+1]) {
			kept = append(kept, point)
		}
	}
	return kept
}

func (s *scene) positionsPanel(title string, c positionCurves, blocks []int) *drawing.Panel {
	const margin = 0.05
	p := drawing.NewPanel(title, "cumulative cost", "position")
	c.addLines(p, blocks, c.costs, func(position float64) float64 { return position })
	room := cmp.Or(margin*(p.Y.Max-p.Y.Min), 1)
	p.Y.Min, p.Y.Max = p.Y.Min-room, p.Y.Max+room
	startAtZero(&p.X)
	s.explainIfEmpty(p)
	return p
}

// distancePanel shows what a linear axis hides: the dear blocks correct their aim digit by digit, far ahead of the lever.
func (s *scene) distancePanel(c positionCurves) *drawing.Panel {
	// Nearer than this, the positions that hold all of eps could not tell a block from the meeting point.
	nearest := s.Eps / floats.Sum(s.frame.Flow) / 10
	p := drawing.NewPanel("Distance from the meeting point", "step", "|position|")
	c.addLines(p, s.frame.Blocks, c.steps, func(position float64) float64 { return max(math.Abs(position), nearest) })
	startAtZero(&p.X)
	p.X.Tick.Marker = plot.TickerFunc(stepTicks)
	drawing.UseLogScale(&p.Y)
	s.explainIfEmpty(p)
	return p
}

// addPositions adds two rows. The last panel has the second to itself, or shares it with another.
func (s *scene) addPositions(f *drawing.Figure, beside ...*drawing.Panel) {
	c, blocks := s.newPositionCurves(), s.frame.Blocks
	dearer := min(len(blocks)/2, len(blocks)-2)
	panels := []*drawing.Panel{s.positionsPanel("Positions of all blocks", c, blocks)}
	if dearer > 0 {
		panels = append(panels, s.positionsPanel("The "+countText(len(blocks)-dearer)+" dearest to move", c, blocks[dearer:]))
	}
	f.AddRow(halfRowHeight, panels...)
	f.AddRow(halfRowHeight, append([]*drawing.Panel{s.distancePanel(c)}, beside...)...)
	f.Legend = append(f.Legend, s.blockEntries()...)
}

// blockEntries lists none once the styles of the lines repeat.
func (s *scene) blockEntries() (entries []drawing.LegendEntry) {
	if s.Model.Blocks() > len(blockColours)*len(drawing.Dashes) {
		return nil
	}
	for block := range s.Model.Blocks() {
		entries = append(entries, drawing.LineEntry("block "+s.blockName(block), blockLine(block)))
	}
	return entries
}

const positionsNote = "A green block steps toward a mean of the others' positions, and the run ends when all have met at 0."
