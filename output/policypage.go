package output

import (
	"bytes"
	"cmp"
	"compress/zlib"
	_ "embed"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"html/template"
	"image/color"
	"io"
	"math"
	"strings"

	"github.com/greenlight/greenlight/blockmodel"
)

var (
	//go:embed page/page.html
	pageMarkup string
	//go:embed page/page.css
	pageStyle string
	//go:embed page/data.js
	pageDataScript string
	//go:embed page/map.js
	pageMapScript string
	//go:embed page/controls.js
	pageControlsScript string
	//go:embed page/player.js
	pagePlayerScript string
)

// pageContent fills page.html. The template escapes all but our own files.
type pageContent struct {
	Title, Summary string
	Style          template.CSS
	Script         template.JS
	Plots          template.URL
	Data           pageData
}

// pageData is what the script reads; page/data.js unpacks it.
type pageData struct {
	Blocks []pageBlock `json:"blocks"`
	// Actions are those with a colour, in the paper's order.
	Actions  []pageAction `json:"actions"`
	Schedule packed       `json:"schedule"`
	// Turnpike counts the steps before it and by its end.
	Turnpike []int    `json:"turnpike"`
	Map      *pageMap `json:"map"`
}

type pageBlock struct {
	Name string  `json:"name"`
	Cost float64 `json:"cost"`
	// Cash holds the upper three bytes of a float32 for each state of the run.
	Cash packed `json:"cash"`
}

type pageAction struct {
	Bits   uint64 `json:"bits"`
	Colour [3]int `json:"colour"`
}

type pageMap struct {
	Z1Points int     `json:"z1Points"`
	Z2Points int     `json:"z2Points"`
	Z1Max    float64 `json:"z1Max"`
	// A cell of the page stands for this many rows and columns of the table.
	RowsPerCell    int `json:"rowsPerCell"`
	ColumnsPerCell int `json:"columnsPerCell"`
	// Actions and Values list the cells column by column; a value counts ValueUnit.
	Actions      packed   `json:"actions"`
	Values       packed   `json:"values"`
	ValueUnit    float64  `json:"valueUnit"`
	ValueColours [][3]int `json:"valueColours"`
	// Z1 and Z2 are the track in millionths.
	Z1        packed   `json:"z1"`
	Z2        packed   `json:"z2"`
	Opening   [2]Range `json:"opening"`
	Zoom      [2]Range `json:"zoom"`
	ZoomTitle string   `json:"zoomTitle"`
}

func (s *scene) writePage(w io.Writer) error {
	const mostBytes = 4_700_000 // before the markup and the script
	plots, svg := newFigure(""), new(bytes.Buffer)
	s.addScheduleOverview(plots)
	page, err := template.New("page").Parse(pageMarkup)
	if err := cmp.Or(err, plots.Encode(svg, "svg")); err != nil {
		return err
	}
	content := pageContent{
		Title: s.title(), Summary: s.summary(), Style: template.CSS(pageStyle), Data: s.pageRun(),
		Script: template.JS(strings.Join([]string{pageDataScript, pageMapScript, pageControlsScript, pagePlayerScript}, "\n")),
		Plots:  template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())),
	}
	if s.Table != nil {
		room := mostBytes - len(content.Plots) - content.Data.Schedule.size()
		for _, block := range content.Data.Blocks {
			room -= block.Cash.size()
		}
		content.Data.Map = s.pageMap(room)
	}
	return page.Execute(w, content)
}

func (s *scene) summary() string {
	if len(s.Best.Schedule) == 0 {
		return "No steps: the starting cash is within ε."
	}
	proof := "proved optimal among block schedules"
	if !s.Optimal() {
		proof = "the best found, with a lower bound of " + costText(s.LowerBound)
	}
	power := "Power iteration has not converged after " + costText(float64(len(s.Power.Schedule))) + " steps."
	if s.Power.Converged {
		power = fmt.Sprintf("Power iteration costs %s, or %.2f times as much.", costText(s.Power.Cost), s.Power.Cost/s.Best.Cost)
	}
	return fmt.Sprintf("The schedule costs %s, %s. %s", costText(s.Best.Cost), proof, power)
}

func (s *scene) pageRun() pageData {
	data := pageData{Actions: []pageAction{}}
	data.Schedule = pack(len(s.Best.Schedule), func(step int) int64 { return int64(s.Best.Schedule[step]) })
	for block := range s.Model.Blocks() {
		alone := blockmodel.Green(block)
		data.Blocks = append(data.Blocks, pageBlock{alone.String() + s.nameSuffix(alone), s.Model.Cost(alone),
			pack(len(s.Best.Cash), func(step int) int64 {
				return (int64(math.Float32bits(float32(s.Best.Cash[step][block]))) + 0x80) >> 8
			})})
	}
	for _, action := range s.colouredActions() {
		data.Actions = append(data.Actions, pageAction{uint64(action), channels(actionColour(action))})
	}
	if s.turnpike != nil {
		data.Turnpike = []int{s.turnpike.Joins, s.turnpike.Leaves}
	}
	return data
}

// pageMap holds every grid point if that fits in room bytes, and otherwise merges neighbours.
func (s *scene) pageMap(room int) *pageMap {
	const mostCells, fewCells, million = 5_000_000, 100_000, 1e6
	grid := s.Table.Grid()
	zoom, title := s.automaticZoom()
	m := &pageMap{
		Z1Points: grid.Z1Points, Z2Points: grid.Z2Points, Z1Max: grid.Z1Max, RowsPerCell: 1, ColumnsPerCell: 1,
		Z1:      pack(len(s.track), func(step int) int64 { return int64(math.Round(million * s.track[step].X)) }),
		Z2:      pack(len(s.track), func(step int) int64 { return int64(math.Round(million * s.track[step].Y)) }),
		Opening: [2]Range{s.window.z1, s.window.z2}, Zoom: [2]Range{zoom.z1, zoom.z2}, ZoomTitle: title,
	}
	for _, colour := range valuePalette {
		m.ValueColours = append(m.ValueColours, channels(colour))
	}
	for {
		cells := sampling{s.Table, evenSpans(grid.Z1Points, m.RowsPerCell), evenSpans(grid.Z2Points, m.ColumnsPerCell)}
		if count := len(cells.rows) * len(cells.columns); count <= mostCells {
			m.fill(cells)
			if m.Z1.size()+m.Z2.size()+m.Actions.size()+m.Values.size() <= room || count <= fewCells {
				return m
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

// fill keeps five digits of the largest value.
func (m *pageMap) fill(cells sampling) {
	const digits, noValue = 5, -1
	actions, rows := cells.actionImage().Pix, len(cells.rows)
	m.ValueUnit = math.Pow10(int(math.Floor(math.Log10(cells.valueRange().To))) + 1 - digits)
	m.Actions = pack(len(actions), func(i int) int64 { return int64(actions[i]) })
	m.Values = pack(len(actions), func(i int) int64 {
		if value := cells.middleValue(cells.rows[i%rows], cells.columns[i/rows]); value < noWayDown {
			return int64(math.Round(value / m.ValueUnit))
		}
		return noValue
	})
}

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

// packed is a list of whole numbers: their differences as signed varints, compressed by zlib.
type packed struct {
	Count int    `json:"count"`
	Bytes []byte `json:"bytes"`
}

func pack(count int, number func(i int) int64) packed {
	varints, last := make([]byte, 0, count), int64(0)
	for i := range count {
		next := number(i)
		varints, last = binary.AppendVarint(varints, next-last), next
	}
	// The level is valid and a buffer takes every write, so nothing can fail.
	var compressed bytes.Buffer
	compressor, _ := zlib.NewWriterLevel(&compressed, 3)
	_, _ = compressor.Write(varints)
	_ = compressor.Close()
	return packed{count, compressed.Bytes()}
}

func (p packed) size() int { return base64.StdEncoding.EncodedLen(len(p.Bytes)) }
