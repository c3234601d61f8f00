package sweep

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp"
)

// Point is a row of a sweep's table. Its JSON names are those of the Parquet columns.
type Point struct {
	// Number is the place in the grid, from 1.
	Number int `json:"point"`
	// Model is the name of a whole model. If that has a link matrix, P and Q are 0.
	Model string  `json:"model,omitempty"`
	Sizes []int   `json:"sizes"`
	P     float64 `json:"p"`
	Q     float64 `json:"q"`
	Eps   float64 `json:"eps"`
	// Cost is that of Schedule, and no block schedule costs less than LowerBound.
	// Both are nil if there is an Error.
	Cost       *float64 `json:"cost"`
	LowerBound *float64 `json:"lower_bound"`
	// Optimal reports whether Schedule is proved the cheapest among block schedules.
	Optimal bool `json:"optimal"`
	// PowerIterationCost is nil if power iteration does not converge.
	PowerIterationCost *float64 `json:"power_iteration_cost"`
	// Saving is PowerIterationCost divided by Cost, and nil if there is no such ratio.
	Saving *float64 `json:"saving"`
	// Turnpike reports whether [mdp.FindTurnpike] finds one in Schedule.
	Turnpike bool                `json:"turnpike"`
	Schedule blockmodel.Schedule `json:"schedule"`
	// Error says why the point has no schedule, such as that its model mixes too slowly.
	Error string `json:"error,omitempty"`
}

// SizesText returns the sizes as in the file's column, such as "50,20,10".
func (p Point) SizesText() string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(p.Sizes), "[]"), " ", ",")
}

func (p Point) modelText() string {
	if p.Model != "" {
		return fmt.Sprintf("in model %q", p.Model)
	}
	return fmt.Sprintf("at sizes %.80s, p %v, q %v", p.SizesText(), p.P, p.Q)
}

// solved returns the point with that number, and the lowest format version that can
// hold it. A model without a solution is a result; a search that was interrupted is none.
func (d definition) solved(ctx context.Context, number int, search mdp.Settings) (p Point, version int, err error) {
	p, version = d.point(number), 1
	if len(d.Models) > 0 || d.Gap != 0 {
		version = 2
	}
	model, err := d.model(number)
	if err != nil {
		return p, version, err
	}
	if model.Blocks() > mdp.MaxBlocks {
		version = 3
	}
	solution, err := mdp.Solve(ctx, model, p.Eps, search)
	switch {
	case ctx.Err() != nil:
		return p, version, ctx.Err()
	case err != nil:
		p.Error = err.Error()
		return p, version, nil
	}
	if isPastVersion1(solution.Best) || isPastVersion1(solution.Power) {
		version = max(version, 2)
	}
	p.Turnpike = mdp.FindTurnpike(model, solution.Best) != nil
	return p.withCosts(solution), version, nil
}

func isPastVersion1(run blockmodel.Run) bool {
	return run.Converged && len(run.Schedule) > blockmodel.MaxSteps
}

func (p Point) withCosts(s *mdp.Solution) Point {
	p.Cost, p.LowerBound, p.Optimal = new(s.Best.Cost), new(s.LowerBound), s.Optimal()
	p.Schedule = append(blockmodel.Schedule(nil), s.Best.Schedule...)
	if s.Power.Converged {
		p.PowerIterationCost = new(s.Power.Cost)
		if s.Best.Cost > 0 {
			p.Saving = new(s.Power.Cost / s.Best.Cost)
		}
	}
	return p
}

// replayed returns the point of a stored row, taking on trust only what a replay cannot tell.
func (d definition) replayed(stored modelRow, version int) (Point, error) {
	p := d.point(int(stored.Point))
	model, err := d.model(p.Number)
	err = errors.Join(err, blockmodel.CheckEps(p.Eps))
	if err != nil {
		return p, err
	}
	p.Error = stored.Error
	if p.Error == "" {
		schedule, err := stored.schedule()
		if err != nil {
			return p, err
		}
		s := &mdp.Solution{Best: model.Trial(schedule.Rule(), p.Eps), Power: model.PowerIteration(p.Eps)}
		if version == 1 && isPastVersion1(s.Power) {
			s.Power.Converged = false // that version did not follow it so far
		}
		if !s.Best.Converged || stored.LowerBound == nil || !(*stored.LowerBound >= 0 && *stored.LowerBound <= s.Best.Cost) {
			return p, errors.New("its schedule does not reach eps at a cost that fits its lower bound")
		}
		s.LowerBound, p.Turnpike = *stored.LowerBound, stored.Turnpike
		p = p.withCosts(s)
	}
	if !reflect.DeepEqual(modelRow{newRow(p), p.Model}, stored) {
		return p, errors.New("its row does not agree with its sweep and with a replay of its schedule")
	}
	return p, nil
}
