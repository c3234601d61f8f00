package output

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/aiming"
	"github.com/greenlight/greenlight/output/internal/drawing"
	"github.com/greenlight/greenlight/output/internal/slice"
)

// sliced reports whether the map is a slice of the rollout policy, and not the table.
func (s *scene) sliced() bool { return s.Table == nil || s.settings.choosesSlice() }

// whyNoSlice says what keeps a policy from having a slice, or returns "".
func (s *scene) whyNoSlice() string {
	switch {
	case s.Model.Blocks() < 3:
		return fmt.Sprintf("this policy has no map, which needs three blocks or more, not %d", s.Model.Blocks())
	case s.frame == nil:
		return "this policy has no map, as its positions are past the range of float64"
	}
	return ""
}

// sliceStep returns the steps before the state that the slice passes through.
func (s *scene) sliceStep() int {
	if s.settings.Step != nil {
		return *s.settings.Step
	}
	spent := 0.0
	for step, action := range s.Best.Schedule {
		if spent += s.Model.Cost(action); spent > s.Best.Cost/2 {
			return step
		}
	}
	return 0
}

func (s *scene) checkSlice() error {
	if step := s.sliceStep(); step < 0 || step > len(s.Best.Schedule) {
		return fmt.Errorf("there is no step %d: the schedule runs from 0, the start, to %d", step, len(s.Best.Schedule))
	}
	axes := s.settings.Axes
	if axes == nil {
		return nil
	}
	for _, block := range axes {
		if block < 0 || block >= s.Model.Blocks() {
			return fmt.Errorf("there is no block %d for an axis: blocks run from 1 to %d", block+1, s.Model.Blocks())
		}
		if block == s.dearest() {
			return fmt.Errorf("block %d cannot be an axis: it is the dearest to move, and the other positions count from it", block+1)
		}
	}
	if axes[0] == axes[1] {
		return fmt.Errorf("block %d cannot be both axes", axes[0]+1)
	}
	return nil
}

func (s *scene) dearest() int { return s.frame.Blocks[len(s.frame.Blocks)-1] }

func (s *scene) newSlice() *slice.Slice {
	cash := s.Best.Cash[s.sliceStep()]
	blocks := slice.DefaultBlocks(s.frame, cash)
	if s.settings.Axes != nil {
		blocks = *s.settings.Axes
	}
	return slice.New(aiming.Policy{Frame: s.frame, Eps: s.Eps}, cash, blocks)
}

func (s *scene) sliceNote() string {
	cut := s.slice()
	return fmt.Sprintf("In the map blocks %d and %d vary, and the others stand as after step %s. Its positions count from block %d.",
		cut.Blocks[0]+1, cut.Blocks[1]+1, countText(s.sliceStep()), s.dearest()+1)
}

var throughMark = stateMark{color.White, 3}

// slicePanel paints each point in the colour of the palette that shade picks.
func (s *scene) slicePanel(title string, colours color.Palette, shade func(slice.Cell) uint8) *drawing.Panel {
	cut := s.slice()
	xs, ys := cut.Axes[0], cut.Axes[1]
	p := drawing.NewPanel(title, "position of block "+s.blockName(cut.Blocks[0]), "position of block "+s.blockName(cut.Blocks[1]))
	p.Add(drawing.PlotterFunc(func(c draw.Canvas, p *plot.Plot) {
		size := drawing.RasterSize(c)
		picture := image.NewPaletted(image.Rectangle{Max: size}, colours)
		for at := range picture.Pix {
			picture.Pix[at] = shade(cut.At(at%size.X*len(xs)/size.X, len(ys)-1-at/size.X*len(ys)/size.Y))
		}
		c.DrawImage(c.Rectangle, picture)
		c.StrokeLines(drawing.AxisLine, drawing.Corners(c.Rectangle))
		x, y := p.Transforms(&c)
		c.StrokeLine2(meetingLine, x(0), c.Min.Y, x(0), c.Max.Y)
		c.StrokeLine2(meetingLine, c.Min.X, y(0), c.Max.X, y(0))
		throughMark.drawAt(&c, vg.Point{X: x(xs[cut.Through[0]]), Y: y(ys[cut.Through[1]])})
	}))
	p.X.Min, p.X.Max = cellEdges(xs)
	p.Y.Min, p.Y.Max = cellEdges(ys)
	return p
}

func cellEdges(centres []float64) (low, high float64) {
	half := (centres[1] - centres[0]) / 2
	return centres[0] - half, centres[len(centres)-1] + half
}

func (s *scene) sliceActionPanel() *drawing.Panel {
	colours := color.Palette{color.White}
	for block := range s.Model.Blocks() {
		colours = append(colours, blockFill(block))
	}
	p := s.slicePanel("Block that the policy moves", colours, func(cell slice.Cell) uint8 { return uint8(cell.Block + 1) })
	// Colours repeat among many blocks, so each region also bears its block's number.
	p.Add(drawing.PlotterFunc(func(c draw.Canvas, p *plot.Plot) {
		x, y := p.Transforms(&c)
		cut := s.slice()
		for block, at := range deepestPoints(cut) {
			if at != nil {
				c.FillText(drawing.TextStyle(drawing.LabelSize, draw.XCenter, draw.YCenter), vg.Point{X: x(cut.Axes[0][at.X]), Y: y(cut.Axes[1][at.Y])}, strconv.Itoa(block+1))
			}
		}
	}))
	return p
}

// deepestPoints returns, by block, the centre of the largest square in which only that block moves, if a number fits there.
func deepestPoints(cut *slice.Slice) (points [blockmodel.MaxBlocks]*image.Point) {
	const partOfWidth = 24
	width, height := len(cut.Axes[0]), len(cut.Axes[1])
	var largest [blockmodel.MaxBlocks]int
	// sides holds that of the largest such square that ends at each point.
	sides := make([]int, len(cut.Cells))
	for i := range width {
		for j := range height {
			block, side := cut.At(i, j).Block, 1
			if i > 0 && j > 0 && cut.At(i-1, j).Block == block && cut.At(i, j-1).Block == block && cut.At(i-1, j-1).Block == block {
				side += min(sides[(i-1)*height+j], sides[i*height+j-1], sides[(i-1)*height+j-1])
			}
			sides[i*height+j] = side
			if block != slice.Ended && side > largest[block] && side*partOfWidth >= width {
				largest[block], points[block] = side, &image.Point{X: i - side/2, Y: j - side/2}
			}
		}
	}
	return points
}

func (s *scene) sliceValuePanel() *drawing.Panel {
	bar := drawing.ColourBar{Label: "value (simulated)", Shades: valuePalette, High: math.SmallestNonzeroFloat32}
	for _, cell := range s.slice().Cells {
		if !math.IsInf(cell.Value, 1) {
			bar.High = max(bar.High, cell.Value)
		}
	}
	p := s.slicePanel("Value of the policy's best rule", valuePalette, func(cell slice.Cell) uint8 { return bar.Shade(cell.Value) })
	p.Add(bar)
	return p
}

func (s *scene) sliceEntries() []drawing.LegendEntry {
	return []drawing.LegendEntry{drawing.MarkEntry("state after step "+countText(s.sliceStep()), throughMark)}
}

// sliceActionEntries lists only the blocks that move somewhere.
func (s *scene) sliceActionEntries() (entries []drawing.LegendEntry) {
	for block := range s.Model.Blocks() {
		if slices.ContainsFunc(s.slice().Cells, func(cell slice.Cell) bool { return cell.Block == block }) {
			entries = append(entries, drawing.SwatchEntry("block "+s.blockName(block), blockFill(block)))
		}
	}
	return entries
}
