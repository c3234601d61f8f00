package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/smallfile"
	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/output"
	"github.com/greenlight/greenlight/policy"
)

func replayCommand() *cli.Command {
	return &cli.Command{
		Name:      "replay",
		Usage:     "let a stored policy steer RLGL on real nodes",
		UsageText: "greenlight replay POLICY.parquet [options]",
		Description: `Runs on the nodes of the policy's own model, or on a graph beside theta and power
iteration. Each step is chosen from the cash that the nodes hold.

Examples:
  greenlight replay policy.parquet --out steps.csv
  greenlight replay policy.parquet --lookahead 0
  greenlight replay policy.parquet --cash 0.1,0.2,-0.3 --eps 1e-8
  greenlight replay policy.parquet --schedule '1, 2x3, {2,3}'
  greenlight replay policy.parquet --graph edges.txt --plot runs.png`,
		Flags: slices.Concat([]cli.Flag{
			&cli.IntFlag{Name: "lookahead", Usage: "`WIDTH` of the beam that plans ahead; 0 follows the bare table, or without one the bare policy", DefaultText: "1000"},
			&cli.Float64Flag{Name: "eps", Usage: "stop at a looser `EPS`", DefaultText: "the policy's"},
			&cli.StringFlag{Name: "cash", Usage: "start from this `LIST` of block totals, which sum to zero"},
			&cli.StringFlag{Name: "schedule", Usage: "repeat your own `STEPS` in place of the policy; @FILE reads them from a file"},
			&cli.StringFlag{Name: "out", Usage: "write a row for each step, or on a graph the runs' cash and positions, to `FILE`.csv", TakesFile: true},
			&cli.StringFlag{Name: "plot", Usage: "draw the runs on a graph in `FILE`.png, .svg or .pdf", TakesFile: true},
			titleFlag(),
			jsonFlag(),
		}, labelledGraphFlags("run on the graph in `FILE`", "those stored with the policy")),
		Action: runReplay,
	}
}

func runReplay(c *cli.Context) error {
	path, err := oneArgument(c, "policy file")
	if err := cmp.Or(err, checkReplayFlags(c), checkOutput(c, "out", ".csv"), checkOutput(c, "plot", figureExtensions...)); err != nil {
		return err
	}
	solution, err := policy.Read(c.Context, path)
	if err != nil {
		return err
	}
	settings, err := replaySettings(c, solution.Model)
	if err != nil {
		return err
	}
	graph, err := loadLabelledGraph(c)
	if err != nil {
		return err
	}
	if graph != nil {
		return replayOnGraph(c, path, solution, graph, settings)
	}
	solution.Power = blockmodel.Run{} // a replay has no use for it, and it may take hundreds of megabytes
	return replayOnModel(c, solution, settings)
}

func checkReplayFlags(c *cli.Context) error {
	switch {
	case c.IsSet("graph"):
		return refuseFlags(c, "does not go with --graph", "cash", "schedule")
	case c.IsSet("plot"):
		return refuseFlags(c, "needs --graph", "plot")
	case c.IsSet("schedule"):
		return refuseFlags(c, "does not go with --schedule, which leaves nothing to plan", "lookahead")
	}
	return nil
}

func replaySettings(c *cli.Context, model *blockmodel.Model) (s policy.Settings, err error) {
	s = policy.Settings{Eps: c.Float64("eps"), Lookahead: c.Int("lookahead"), BareTable: c.IsSet("lookahead") && c.Int("lookahead") == 0}
	if c.IsSet("eps") {
		err = blockmodel.CheckEps(s.Eps)
	}
	if c.IsSet("cash") && err == nil {
		s.Cash, err = parseList("cash", c.String("cash"), "a number", func(text string) (float64, error) { return strconv.ParseFloat(text, 64) })
	}
	if c.IsSet("schedule") && err == nil {
		s.Schedule, err = readSchedule(model, c.String("schedule"))
	}
	return s, err
}

func readSchedule(model *blockmodel.Model, text string) (blockmodel.Schedule, error) {
	path, inFile := strings.CutPrefix(text, "@")
	if !inFile {
		return model.ParseSchedule(text)
	}
	content, err := smallfile.Read(path)
	if err != nil {
		return nil, err
	}
	schedule, err := model.ParseSchedule(string(content))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return schedule, nil
}

func replayOnModel(c *cli.Context, solution *mdp.Solution, settings policy.Settings) error {
	progress, finish := startProgress(c)
	settings.Progress = progress
	result, err := policy.Replay(c.Context, solution, settings)
	finish()
	if err != nil {
		return err
	}
	if c.IsSet("out") {
		if err := output.SaveSteps(c.Context, c.String("out"), solution.Model, result.Run, result.Eps); err != nil {
			return err
		}
		noteWritten(c, c.String("out"))
	}
	r := replayReport{Eps: result.Eps, scheduleReport: newScheduleReport(solution.Model, result.Run), LowerBound: result.LowerBound,
		Converged: result.Converged, Error: result.Error, SafeSteps: result.SafeSteps, title: solution.Model.String()}
	if result.Converged {
		r.Gap = new(gap(result.Cost, result.LowerBound))
	}
	if err := printReport(c, r); err != nil || result.Converged {
		return err
	}
	if result.Stalled {
		return notConverged(errors.New(explainStall(solution.Model, result)))
	}
	return notConverged(fmt.Errorf("not converged within the limit of %d steps", blockmodel.StepLimit))
}

func explainStall(model *blockmodel.Model, result *policy.Result) string {
	text := fmt.Sprintf("this schedule cannot converge: the cash stays at %.4g", result.FinalCash)
	still := model.All()
	for _, action := range result.Schedule {
		still &^= action
	}
	if bits.OnesCount64(uint64(still)) > 1 {
		return text + fmt.Sprintf(", since the blocks %v never move, and their cash cannot cancel", still)
	}
	return text + ", since its positive and negative parts circle without meeting"
}

type replayReport struct {
	Eps float64 `json:"eps"`
	scheduleReport
	LowerBound float64 `json:"lower_bound"`
	// Gap is nil for a run that has not ended.
	Gap       *float64 `json:"gap"`
	Converged bool     `json:"converged"`
	Error     float64  `json:"error"`
	SafeSteps int      `json:"safe_steps"`
	title     string
}

func (r replayReport) summarize(w io.Writer) {
	printField(w, "Model", fmt.Sprintf("%s; eps %v", r.title, r.Eps))
	if r.Converged {
		printField(w, "Cost", formatCost(r.Cost))
		printField(w, "Lower bound", formatBound(r.Cost, r.LowerBound))
	} else {
		printField(w, "Cost", formatCost(r.Cost)+" so far, not converged")
	}
	r.scheduleReport.summarize(w)
	printField(w, "Error", fmt.Sprintf("%.3g in L1, against the exact stationary distribution", r.Error))
	if r.SafeSteps > 0 {
		printField(w, "Safeguard", fmt.Sprintf("chose %d of the steps, where the policy made no headway", r.SafeSteps))
	}
}
