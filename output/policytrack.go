package output

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greenlight/greenlight/blockmodel"
)

// track is the states of a run as (z1, z2), with z2 unrolled: each step takes
// the shorter way round the circle, even if that leads past ±2.
type track plotter.XYs

func newTrack(run blockmodel.Run, eps float64) (t track) {
	if len(run.Schedule) == 0 {
		return nil
	}
	for step, cash := range run.Cash {
		z1, z2 := blockmodel.Coordinates(cash, eps)
		if step > 0 {
			before := t[step-1].Y
			z2 += z2Turn * math.Round((before-z2)/z2Turn)
			if math.IsInf(z1, -1) { // no cash, and so no direction
				z1, z2 = 0, before
			}
		}
		t = append(t, plotter.XY{X: z1, Y: z2})
	}
	return t
}

// pieces rolls the track up again, as lines that leave the range at one side and come back at the other.
func (t track) pieces(z2 Range) (lines []plotter.XYs) {
	const mostTurns = 3 // a thinned step may wind further, but has by then filled its height
	open := map[int]int{}
	for i := 1; i < len(t); i++ {
		from, to := t[i-1], t[i]
		first := int(math.Ceil((min(from.Y, to.Y) - z2.To) / z2Turn))
		last := int(math.Floor((max(from.Y, to.Y) - z2.From) / z2Turn))
		for turn := first; turn <= min(last, first+mostTurns); turn++ {
			rolled := func(p plotter.XY) plotter.XY { return plotter.XY{X: p.X, Y: p.Y - z2Turn*float64(turn)} }
			if line, ok := open[turn]; !ok || lines[line][len(lines[line])-1] != rolled(from) {
				open[turn], lines = len(lines), append(lines, plotter.XYs{rolled(from)})
			}
			lines[open[turn]] = append(lines[open[turn]], rolled(to))
		}
	}
	return lines
}

// outline thins a line that runs one way along x. Of the points in each slice of
// x, finer than print, it keeps the first, the lowest, the highest and the last.
func outline(line plotter.XYs, x Range) (kept plotter.XYs) {
	const slicesAcross = 1200
	slice := func(i int) float64 {
		return math.Floor(min(max((line[i].X-x.From)/x.length()*slicesAcross, -1), slicesAcross+1))
	}
	for first, end := 0, 0; first < len(line); first = end {
		lowest, highest := first, first
		for end = first + 1; end < len(line) && slice(end) == slice(first); end++ {
			if line[end].Y < line[lowest].Y {
				lowest = end
			} else if line[end].Y > line[highest].Y {
				highest = end
			}
		}
		for _, i := range slices.Compact([]int{first, min(lowest, highest), max(lowest, highest), end - 1}) {
			kept = append(kept, line[i])
		}
	}
	return kept
}

var (
	trackLine   = draw.LineStyle{Color: color.Black, Width: 0.9}
	trackCasing = draw.LineStyle{Color: color.White, Width: 1.9}
	startMark   = stateMark{color.White, 3}
)

// trackPlotter draws a trajectory over a map.
type trackPlotter struct {
	track    track
	schedule blockmodel.Schedule
	window   window
	// markRadius, if not zero, marks each state in the colour of the action taken there.
	markRadius vg.Length
}

func (t trackPlotter) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	var lines [][]vg.Point
	for _, piece := range track(outline(plotter.XYs(t.track), t.window.z1)).pieces(t.window.z2) {
		line := make([]vg.Point, len(piece))
		for i, state := range piece {
			line[i] = vg.Point{X: x(state.X), Y: y(state.Y)}
		}
		lines = append(lines, c.ClipLinesXY(line)...)
	}
	c.StrokeLines(trackCasing, lines...)
	c.StrokeLines(trackLine, lines...)

	place := func(step int) vg.Point {
		state := t.window.roll(t.track[step])
		return vg.Point{X: x(state.X), Y: y(state.Y)}
	}
	if len(t.track) > 0 && t.window.holds(t.track[0]) {
		startMark.drawAt(&c, place(0))
	}
	if t.markRadius > 0 {
		for _, step := range t.track.markedSteps(t.window) {
			stateMark{actionColour(t.schedule[step]), t.markRadius}.drawAt(&c, place(step))
		}
	}
}

// markedSteps lists the steps that start in the window, or none if their marks would crowd it.
func (t track) markedSteps(w window) (steps []int) {
	const mostMarks = 120
	for step := range len(t) - 1 {
		if w.holds(t[step]) {
			steps = append(steps, step)
		}
	}
	if len(steps) > mostMarks {
		return nil
	}
	return steps
}

// stateMark is a disc with a black rim.
type stateMark struct {
	fill   color.Color
	radius vg.Length
}

func (m stateMark) drawAt(c *draw.Canvas, at vg.Point) {
	const rim = 0.6
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: color.Black, Radius: m.radius, Shape: draw.CircleGlyph{}}, at)
	c.DrawGlyphNoClip(draw.GlyphStyle{Color: m.fill, Radius: m.radius - rim, Shape: draw.CircleGlyph{}}, at)
}

func (m stateMark) Thumbnail(c *draw.Canvas) { m.drawAt(c, c.Center()) }
