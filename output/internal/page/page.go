// Package page makes the interactive HTML page of a policy: one file with its markup,
// style, script and packed numbers. It computes nothing, and touches only the writer that it is given.
package page

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"strings"

	"github.com/greenlight/greenlight/blockmodel"
)

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
	//go:embed data.js
	dataScript string
	//go:embed map.js
	mapScript string
	//go:embed controls.js
	controlsScript string
	//go:embed player.js
	playerScript string
)

// Content is all that a page shows.
type Content struct {
	Title   string
	Summary []string
	// Plots is an SVG document.
	Plots []byte
	Data  Data
}

// Data is what the script reads; data.js unpacks it.
type Data struct {
	Blocks []Block `json:"blocks"`
	// Actions are those with a colour, in the paper's order.
	Actions []Action `json:"actions"`
	// Steps counts those before each state that the page holds.
	Steps Packed `json:"steps"`
	// Thinned is set if the run has states that the page has not.
	Thinned bool     `json:"-"`
	Stretch *Stretch `json:"stretch"`
	Map     *Map     `json:"map"`
}

// Stretch is a turnpike or a steady stretch, with the steps before it and by its end.
type Stretch struct {
	Name   string `json:"name"`
	Joins  int    `json:"joins"`
	Leaves int    `json:"leaves"`
}

// Block is one of the model's blocks along the run.
type Block struct {
	Name string  `json:"name"`
	Cost float64 `json:"cost"`
	// Moves counts how often the block has moved before each state.
	Moves Packed `json:"moves"`
	// Green is 1 at each state from which it moves next.
	Green Packed `json:"green"`
	// Cash holds the upper three bytes of a float32 for each state of the run.
	Cash Packed `json:"cash"`
}

// Action is a set of blocks, with its colour.
type Action struct {
	Blocks blockmodel.Action `json:"blocks"`
	Colour [3]int            `json:"colour"`
}

// Map is the table, with the run's track across it.
type Map struct {
	Z1Points int     `json:"z1Points"`
	Z2Points int     `json:"z2Points"`
	Z1Max    float64 `json:"z1Max"`
	// A cell of the page stands for this many rows and columns of the table.
	RowsPerCell    int `json:"rowsPerCell"`
	ColumnsPerCell int `json:"columnsPerCell"`
	// Actions and Values list the cells column by column; a value counts ValueUnit.
	Actions      Packed   `json:"actions"`
	Values       Packed   `json:"values"`
	ValueUnit    float64  `json:"valueUnit"`
	ValueColours [][3]int `json:"valueColours"`
	// Jumps is set if the track leaps about, so that its steps need numbers.
	Jumps bool `json:"jumps"`
	// Columns has the z2 of each column, and Z1 and Z2 the track, all by [PackCoordinates].
	Columns   Packed `json:"columns"`
	Z1        Packed `json:"z1"`
	Z2        Packed `json:"z2"`
	Opening   Window `json:"opening"`
	Zoom      Window `json:"zoom"`
	ZoomTitle string `json:"zoomTitle"`
}

// Window has the two ends of z1, and then those of z2.
type Window [2][2]float64

// Write fills page.html. The template escapes all but our own files.
func (c Content) Write(w io.Writer) error {
	filled, err := template.New("page").Parse(markup)
	if err != nil {
		return err
	}
	return filled.Execute(w, struct {
		Content
		Style    template.CSS
		Script   template.JS
		PlotsURL template.URL
	}{
		c, template.CSS(style),
		template.JS(strings.Join([]string{dataScript, mapScript, controlsScript, playerScript}, "\n")),
		template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(c.Plots)),
	})
}

// Size is about the bytes that the plots and the numbers take in the page.
func (c Content) Size() int {
	size := base64.StdEncoding.EncodedLen(len(c.Plots)) + c.Data.Steps.size()
	for _, block := range c.Data.Blocks {
		size += block.Moves.size() + block.Green.size() + block.Cash.size()
	}
	if m := c.Data.Map; m != nil {
		size += m.Columns.size() + m.Z1.size() + m.Z2.size() + m.Actions.size() + m.Values.size()
	}
	return size
}
