package output

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/tablefile"
	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/output/internal/drawing"
	"github.com/greenlight/greenlight/policy"
)

// graphReplay is the runs of a policy on a real chain, with the model's own run as the last.
type graphReplay struct {
	*scene
	runs []policy.GraphRun
	// pass is the cost of a pass on the chain.
	pass float64
}

func newGraphReplay(solution *mdp.Solution, runs []policy.GraphRun, passCost float64) (*graphReplay, error) {
	s, err := newScene(solution, PolicySettings{View: ViewCost}, "")
	if err != nil {
		return nil, err
	}
	for _, run := range runs {
		if len(run.Track) == 0 || len(run.Track[0].Positions) != s.Model.Blocks() {
			runs = nil
		}
	}
	if len(runs) == 0 || !(passCost > 0) {
		return nil, errors.New("the runs are incomplete; take them from policy.ReplayChain, with the chain's total cost")
	}
	own := policy.GraphRun{Name: "model"}
	c := s.newPositionCurves()
	for i, step := range c.steps {
		own.Track = append(own.Track, policy.GraphPoint{Cost: c.costs[i], Cash: blockmodel.Norm(s.Best.Cash[int(step)]), Positions: c.positions[i]})
	}
	return &graphReplay{s, append(slices.Clip(runs), own), passCost}, nil
}

func (r *graphReplay) passes(run int, at policy.GraphPoint) float64 {
	if run == len(r.runs)-1 {
		return at.Cost / r.Model.Cost(r.Model.All())
	}
	return at.Cost / r.pass
}

// SaveGraphReplay writes the runs of [policy.ReplayChain] as CSV, and after them the model's own schedule as the
// method "model". The columns are method, cost, passes, cash, and position_1 and so on. passCost is the chain's total cost.
func SaveGraphReplay(ctx context.Context, path string, solution *mdp.Solution, runs []policy.GraphRun, passCost float64) error {
	r, err := newGraphReplay(solution, runs, passCost)
	if err != nil {
		return err
	}
	table := tablefile.Table{Headings: []string{"method", "cost", "passes", "cash"}}
	for block := range r.Model.Blocks() {
		table.Headings = append(table.Headings, "position_"+strconv.Itoa(block+1))
	}
	table.Rows = func(yield func(string, []float64) bool) {
		for i, run := range r.runs {
			for _, at := range run.Track {
				if !yield(run.Name, append([]float64{at.Cost, r.passes(i, at), at.Cash}, at.Positions...)) {
					return
				}
			}
		}
	}
	return table.Save(ctx, path)
}

// GraphReplayFigure draws the blocks' positions in the policy's run on a chain beside those in
// the model's own schedule, and below them the cash of every run. It takes what [SaveGraphReplay] does.
func GraphReplayFigure(solution *mdp.Solution, runs []policy.GraphRun, passCost float64) (*Figure, error) {
	r, err := newGraphReplay(solution, runs, passCost)
	if err != nil {
		return nil, err
	}
	f := drawing.NewFigure(fmt.Sprintf("A block policy on a graph of %s edges", drawing.GroupDigits(passCost, 0)))
	f.Notes = []string{positionsNote}
	if handover := runs[0].Handover; handover != nil {
		text := strings.TrimPrefix(handover.String(), "warning: ")
		f.Notes = append(f.Notes, strings.ToUpper(text[:1])+text[1:]+".")
	}
	if r.frame != nil {
		f.AddRow(1.1*halfRowHeight, r.runPositions("Positions on the graph", 0), r.runPositions("Positions in the model's schedule", len(runs)))
		f.Legend = r.blockEntries()
	}
	f.AddRow(1.1*halfRowHeight, r.cashOfRuns())
	letterPanels(f)
	return &Figure{*f}, nil
}

func (r *graphReplay) runPositions(title string, run int) *drawing.Panel {
	var c positionCurves
	for _, at := range r.runs[run].Track {
		c.costs, c.positions = append(c.costs, r.passes(run, at)), append(c.positions, at.Positions)
	}
	p := r.positionsPanel(title, c, r.frame.Blocks)
	p.X.Label.Text = "passes"
	return p
}

// The runs have no colours, which stand for blocks.
var runLines = map[string]draw.LineStyle{
	"policy": scheduleLine, "power": powerLine, "model": boundLine,
	"theta": {Color: color.Gray{0x70}, Width: 1.2},
}

func (r *graphReplay) cashOfRuns() *drawing.Panel {
	p := drawing.NewPanel("Cash left", "passes", normLabel)
	for i, run := range r.runs {
		var points plotter.XYs
		for _, at := range run.Track {
			points = append(points, plotter.XY{X: r.passes(i, at), Y: max(at.Cash, r.Eps/1000)}) // a logarithmic axis has no zero
		}
		p.AddLine(points, runLines[run.Name])
		p.Key = append(p.Key, drawing.LineEntry(fmt.Sprintf("%s, %.1f passes", run.Name, points[len(points)-1].X), runLines[run.Name]))
	}
	startAtZero(&p.X)
	drawing.UseLogScale(&p.Y)
	return p
}
