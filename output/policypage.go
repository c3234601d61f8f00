package output

import (
	"bytes"
	"image/color"
	"io"
	"math"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/output/internal/drawing"
	"github.com/greenlight/greenlight/output/internal/page"
)

func (s *scene) writePage(w io.Writer) error {
	plots, svg := drawing.NewFigure(""), new(bytes.Buffer)
	s.addScheduleOverview(plots)
	if err := plots.Encode(svg, "svg"); err != nil {
		return err
	}
	states := s.pageStates()
	content := page.Content{Title: s.title(), Summary: s.summary(), Plots: svg.Bytes(), Data: s.pageRun(states)}
	if s.hasSlice() {
		content.Summary = append(content.Summary, s.sliceNote())
	}
	if !s.sliced() {
		s.addPageMap(&content, states)
	}
	return content.Write(w)
}

// pageStates lists the states of the run that the page holds.
func (s *scene) pageStates() []int {
	focus := 0
	if s.stretch != nil {
		focus = s.stretch.sample
	}
	return pageSample(len(s.Best.Schedule), focus, s.Model.Blocks())
}

func (s *scene) pageRun(states []int) page.Data {
	data := page.Data{
		Actions: []page.Action{},
		Steps:   page.Pack(len(states), func(i int) int64 { return int64(states[i]) }),
		Thinned: len(states) < len(s.Best.Cash),
	}
	moves := countMoves(s.Best.Schedule, s.Model.Blocks(), states)
	for block := range s.Model.Blocks() {
		alone := blockmodel.Green(block)
		data.Blocks = append(data.Blocks, page.Block{
			Name: s.blockName(block), Cost: s.Model.Cost(alone),
			Green: page.Pack(len(states)-1, func(i int) int64 { return int64(s.Best.Schedule[states[i]] >> block & 1) }),
			Moves: page.Pack(len(states), func(i int) int64 { return int64(moves[i][block]) }),
			Cash: page.Pack(len(states), func(i int) int64 {
				return (int64(math.Float32bits(float32(s.Best.Cash[states[i]][block]))) + 0x80) >> 8
			}),
		})
	}
	for _, action := range s.colouredActions() {
		data.Actions = append(data.Actions, page.Action{Blocks: action, Colour: channels(actionColour(action))})
	}
	if s.stretch != nil {
		data.Stretch = &page.Stretch{Name: s.stretch.name, Joins: s.stretch.joins, Leaves: s.stretch.leaves}
	}
	return data
}

// addPageMap holds every grid point if that fits, and otherwise merges neighbours.
func (s *scene) addPageMap(content *page.Content, states []int) {
	const mostBytes = 4_700_000 // before the markup and the script
	const mostCells, fewCells = 5_000_000, 100_000
	grid := s.Table.Grid()
	zoom, title := s.automaticZoom()
	if s.track == nil {
		states = nil
	}
	m := &page.Map{
		Z1Points: grid.Z1Points, Z2Points: grid.Z2Points, Z1Max: grid.Z1Max, RowsPerCell: 1, ColumnsPerCell: 1,
		Columns: page.PackCoordinates(grid.Z2Points, grid.Z2), Jumps: s.jumps,
		Z1:      page.PackCoordinates(len(states), func(i int) float64 { return s.track[states[i]].X }),
		Z2:      page.PackCoordinates(len(states), func(i int) float64 { return s.track[states[i]].Y }),
		Opening: s.window.ends(), Zoom: zoom.ends(), ZoomTitle: title,
	}
	content.Data.Map = m
	for _, colour := range valuePalette {
		m.ValueColours = append(m.ValueColours, channels(colour))
	}
	for {
		cells := sampling{s.Table, evenSpans(grid.Z1Points, m.RowsPerCell), evenSpans(grid.Z2Points, m.ColumnsPerCell)}
		if count := len(cells.rows) * len(cells.columns); count <= mostCells {
			fillPageMap(m, cells)
			if content.Size() <= mostBytes || count <= fewCells {
				return
			}
		}
		// The paper's grid has some forty times as many rows as columns.
		if len(cells.rows) > 10*len(cells.columns) {
			m.RowsPerCell *= 2
		} else {
			m.ColumnsPerCell *= 2
		}
	}
}

// fillPageMap keeps five digits of the largest value.
func fillPageMap(m *page.Map, cells sampling) {
	const digits, noValue = 5, -1
	actions, rows := cells.actionImage().Pix, len(cells.rows)
	m.ValueUnit = math.Pow10(int(math.Floor(math.Log10(cells.valueRange().To))) + 1 - digits)
	m.Actions = page.Pack(len(actions), func(i int) int64 { return int64(actions[i]) })
	m.Values = page.Pack(len(actions), func(i int) int64 {
		if value := cells.middleValue(cells.rows[i%rows], cells.columns[i/rows]); value < noWayDown {
			return int64(math.Round(value / m.ValueUnit))
		}
		return noValue
	})
}

func (w window) ends() page.Window { return page.Window{{w.z1.From, w.z1.To}, {w.z2.From, w.z2.To}} }

func evenSpans(points, size int) (spans []cellSpan) {
	for first := 0; first < points; first += size {
		spans = append(spans, cellSpan{first, min(first+size, points) - 1})
	}
	return spans
}

func channels(colour color.Color) [3]int {
	r, g, b, _ := colour.RGBA()
	return [3]int{int(r >> 8), int(g >> 8), int(b >> 8)}
}
