package mdp

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/valueiteration"
)

const (
	// MaxBlocks is the most blocks in a policy or sweep file of format version 2.
	// Solve takes as many as a model may have, which is [blockmodel.MaxBlocks].
	MaxBlocks = 12
	// DefaultBudget is the number of states that a search may examine.
	DefaultBudget = 300_000_000
)

// Settings adjusts Solve. Zero values mean defaults.
type Settings struct {
	// Z1Points and Z2Points size the policy table of three blocks.
	Z1Points, Z2Points int
	// NoTable solves three blocks without a table, as any other number.
	NoTable bool
	// Budget is the number of states that the search may examine, with other work
	// counted as the states that take as long. With a TimeLimit
	// the default is no limit.
	Budget int64
	// TimeLimit ends the search early; the result then depends on the machine.
	TimeLimit time.Duration
	// Gap ends the search once the lower bound is within this share of the cost,
	// such as 0.01. At 0 it goes on to a proof, or to the end of its budget.
	Gap float64
	// Workers defaults to the number of cores, and never changes the result.
	Workers int
	// Seed fixes the random choices of the search.
	Seed uint64
	// Progress, if set, gets the part of each stage that is done.
	Progress func(stage string, fraction float64)
	// Improved, if set, gets the best cost and lower bound whenever either improves.
	Improved func(cost, lowerBound float64)
}

// Solution is the best block schedule found for a model, and how good it is.
type Solution struct {
	Model *blockmodel.Model
	Eps   float64
	// Best is the cheapest schedule found, replayed in high precision.
	Best blockmodel.Run
	// LowerBound is a cost that no block schedule can beat.
	LowerBound float64
	// Power is power iteration on the same model. It need not converge.
	Power blockmodel.Run
	// Table is what value iteration gives for three blocks, and otherwise nil. Any
	// number of blocks has the [Policy] of Model and Eps.
	Table *Table
	// TableTime and States are the time of the table and the work of the search.
	TableTime time.Duration
	States    int64
	// CutShort reports that the budget or the time limit ended the search, so that
	// a larger one may narrow the gap.
	CutShort bool
}

// Optimal reports whether Best is proved the cheapest among block schedules.
func (s *Solution) Optimal() bool { return s.LowerBound >= s.Best.Cost }

// Solve seeks the cheapest block schedule that brings the model's cash down to
// eps. If ctx ends during the search, it returns the best solution so far along
// with ctx's error.
func Solve(ctx context.Context, model *blockmodel.Model, eps float64, settings Settings) (*Solution, error) {
	settings = settings.withDefaults()
	top := math.Log10(max(1, blockmodel.Norm(model.Start())) / eps)
	grid := valueiteration.Grid{Z1Points: settings.Z1Points, Z2Points: settings.Z2Points, Z1Max: top}
	if err := cmp.Or(blockmodel.CheckEps(eps), grid.Check(), settings.check()); err != nil {
		return nil, err
	}
	began := time.Now()
	s := newSolver(model, eps, settings)
	s.Progress, s.Improved = settings.searchProgress(began), settings.Improved
	solution := &Solution{Model: model, Eps: eps}
	s.followPolicy(ctx)
	var err error
	solution.Power, err = s.StartFromRules(ctx)
	if err != nil {
		return nil, err
	}
	if model.Blocks() == 3 && !settings.NoTable {
		tableBegan := time.Now()
		cells, err := valueiteration.Solve(ctx, s.Problem, grid, valueiteration.Settings{Workers: settings.Workers, Progress: settings.stage("policy table")})
		if err != nil {
			return nil, err
		}
		s.table = &Table{*cells}
		solution.Table, solution.TableTime = s.table, time.Since(tableBegan)
	}
	limited, cancel := settings.deadline(ctx, began)
	defer cancel()
	s.open(limited)
	s.runPasses(limited)
	solution.Best, solution.LowerBound, solution.States = s.Best, min(s.LowerBound, s.Best.Cost), s.States
	solution.CutShort = !s.Done()
	return solution, ctx.Err()
}

func (s Settings) withDefaults() Settings {
	const maxWorkers = 256
	if s.Budget == 0 && s.TimeLimit > 0 {
		s.Budget = math.MaxInt64
	}
	s.Budget = min(cmp.Or(s.Budget, DefaultBudget), math.MaxInt64/2)
	s.Z1Points, s.Z2Points = cmp.Or(s.Z1Points, DefaultZ1Points), cmp.Or(s.Z2Points, DefaultZ2Points)
	s.Workers = min(cmp.Or(s.Workers, runtime.GOMAXPROCS(0)), maxWorkers)
	if s.Progress == nil {
		s.Progress = func(string, float64) {}
	}
	if s.Improved == nil {
		s.Improved = func(float64, float64) {}
	}
	return s
}

func (s Settings) check() error {
	if s.Budget < 0 || s.TimeLimit < 0 || s.Workers < 0 {
		return fmt.Errorf("budget (%d), time limit (%v) and workers (%d) must not be negative", s.Budget, s.TimeLimit, s.Workers)
	}
	if !(s.Gap >= 0 && s.Gap < 1) {
		return fmt.Errorf("the gap is %v: it is a share of the cost, from 0 to below 1, such as 0.01 for 1%%", s.Gap)
	}
	return nil
}

func (s Settings) deadline(ctx context.Context, began time.Time) (context.Context, context.CancelFunc) {
	if s.TimeLimit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, began.Add(s.TimeLimit))
}

func (s Settings) stage(name string) func(fraction float64) {
	return func(fraction float64) { s.Progress(name, fraction) }
}

func (s Settings) searchProgress(began time.Time) func(states int64) {
	return func(states int64) {
		fraction := float64(states) / float64(s.Budget)
		if s.TimeLimit > 0 {
			fraction = max(fraction, float64(time.Since(began))/float64(s.TimeLimit))
		}
		s.Progress("search", min(fraction, 1))
	}
}
