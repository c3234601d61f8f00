package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "find the cheapest block schedule of a block model, and prove it",
		UsageText: "greenlight solve [options]",
		Description: `Without options, solves the paper's three-block model. Up to 64 blocks get a
schedule, a lower bound and a policy for any cash; three also get a table. Ctrl-C ends
the search with the best schedule so far. "Optimal" means among block schedules.

Examples:
  greenlight solve --out policy.parquet --plot policy.png
  greenlight solve --sizes 60,30,10 --p 0.2 --q 0.02 --eps 1e-10 --json
  greenlight solve --sizes 3000,2000,150 --p 0.05 --q 0.0002 --eps 1e-11 --gap 2%
  greenlight solve --sizes 8000,4000,2000,1000,500 --p 0.01 --q 0.00002 --eps 1e-10 --time-limit 5s
  greenlight solve --graph edges.txt --out fitted.parquet`,
		Flags: slices.Concat(modelFlags(), []cli.Flag{
			epsFlag(),
			&cli.StringFlag{Name: "out", Usage: "store the policy in `FILE`.parquet", TakesFile: true},
			plotFlag(),
			titleFlag(),
			jsonFlag(),
		}, searchFlags(), fitFlags()),
		Action: runSolve,
	}
}

func runSolve(c *cli.Context) error {
	settings, err := searchSettings(c)
	if err := cmp.Or(noArguments(c), err, checkOutput(c, "out", ".parquet"), checkOutput(c, "plot", plotExtensions...)); err != nil {
		return err
	}
	subject, err := loadOrFitModel(c)
	if err != nil {
		return err
	}
	progress, finish := startProgress(c)
	if progress != nil {
		status := &searchStatus{draw: progress, now: time.Now, began: time.Now()}
		settings.Progress, settings.Improved = status.progress, status.improved
	}
	solution, err := mdp.Solve(c.Context, subject.model, c.Float64("eps"), settings)
	finish()
	if solution == nil {
		return err
	}
	interrupted := err != nil
	// A search is worth the moment that it takes to store; a second Ctrl-C ends the process.
	ctx := c.Context
	if interrupted {
		ctx = context.WithoutCancel(ctx)
	}
	saveErr := subject.save(ctx, c, solution)
	report := newSolveReport(solution, settings, interrupted)
	report.Fit = subject.fit
	if err := cmp.Or(printReport(c, report), saveErr); err != nil {
		return err
	}
	if interrupted {
		return notConverged(errors.New("interrupted; the schedule is the best found so far"))
	}
	return nil
}

type solveReport struct {
	Model blockmodel.Spec `json:"model"`
	Eps   float64         `json:"eps"`
	scheduleReport
	LowerBound     float64     `json:"lower_bound"`
	Gap            float64     `json:"gap"`
	Optimal        bool        `json:"optimal"`
	Interrupted    bool        `json:"interrupted"`
	CutShort       bool        `json:"cut_short"`
	PowerIteration powerReport `json:"power_iteration"`
	States         int64       `json:"states"`
	TableSeconds   float64     `json:"table_seconds"`
	Fit            *fitReport  `json:"fit,omitempty"`
	title          string
	settings       mdp.Settings
}

func newSolveReport(s *mdp.Solution, settings mdp.Settings, interrupted bool) solveReport {
	r := solveReport{
		Model: s.Model.Spec(), Eps: s.Eps, scheduleReport: newScheduleReport(s.Model, s.Best),
		LowerBound: s.LowerBound, Optimal: s.Optimal(), Interrupted: interrupted, CutShort: s.CutShort && !interrupted, settings: settings,
		PowerIteration: powerReport{len(s.Power.Schedule), s.Power.Cost, s.Power.Converged},
		States:         s.States, TableSeconds: s.TableTime.Seconds(), title: s.Model.String(),
	}
	r.Gap = gap(s.Best.Cost, s.LowerBound)
	return r
}

func (r solveReport) summarize(w io.Writer) {
	printField(w, "Model", fmt.Sprintf("%s; eps %v", r.title, r.Eps))
	if r.Model.Names != nil {
		printField(w, "Block labels", fmt.Sprintf("%q", r.Model.Names))
	}
	r.Fit.summarize(w)
	if r.Optimal {
		printField(w, "Cost", formatCost(r.Cost)+", proved optimal among block schedules")
	} else {
		printField(w, "Cost", formatCost(r.Cost)+", the best found, not proved")
		printField(w, "Lower bound", formatBound(r.Cost, r.LowerBound)+r.aboutGap())
	}
	printField(w, "Power iteration", r.PowerIteration.against(r.Cost))
	r.scheduleReport.summarize(w)
}

// aboutGap says why the gap is open, and advises more work only where that can help.
func (r solveReport) aboutGap() (text string) {
	const looseFrom = 5
	blocks := len(r.Model.Sizes)
	if blocks >= looseFrom {
		text = "; from five blocks on the bound is loose by nature, so the schedule may be far closer to optimal"
	}
	switch {
	case r.Interrupted:
		return text
	case r.CutShort && r.settings.Budget > 0 && r.settings.TimeLimit > 0:
		return text + "; a larger --budget and --time-limit search further"
	case r.CutShort && r.settings.TimeLimit > 0:
		return text + "; a longer --time-limit searches further"
	case r.CutShort:
		return text + "; a larger --budget searches further"
	case r.LowerBound >= (1-r.settings.Gap)*r.Cost:
		return text + "; that is within --gap"
	case blocks == 2:
		return text + fmt.Sprintf("; any cheaper schedule is past the limit of %d steps", blockmodel.StepLimit)
	}
	return text + "; more search would not narrow it"
}

type powerReport struct {
	Steps     int     `json:"steps"`
	Cost      float64 `json:"cost"`
	Converged bool    `json:"converged"`
}

func (p powerReport) against(cost float64) string {
	if !p.Converged {
		return fmt.Sprintf("has not converged after %d steps", p.Steps)
	}
	text := fmt.Sprintf("%s in %d steps", formatCost(p.Cost), p.Steps)
	if cost > 0 {
		text += fmt.Sprintf(", %.2f times as much", p.Cost/cost)
	}
	return text
}
