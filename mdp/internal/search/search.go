// Package search holds what the stages of a solve share: the best schedule so far,
// the best lower bound, and the work spent. It touches only package problem.
package search

import (
	"context"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// ReplayStates is the work of a step of exact replay. All work is counted in states:
// the time that a search takes to look at one.
const ReplayStates = 4

// Limits say when a search ends, and what it may use.
type Limits struct {
	// Budget is the work allowed, in states.
	Budget int64
	// Gap is the share of the cost by which the bound may fall short.
	Gap     float64
	Workers int
	Seed    uint64
}

// State is a search in progress.
type State struct {
	*problem.Problem
	Limits
	Best       blockmodel.Run
	LowerBound float64
	States     int64
	// Stuck is set once a limit other than the budget keeps the gap open.
	Stuck bool
	// Progress gets the work spent so far, and Improved each better cost or bound.
	Progress func(states int64)
	Improved func(cost, lowerBound float64)
}

// New returns a search that knows no schedule yet, and reports to nobody.
func New(p *problem.Problem, limits Limits) *State {
	return &State{Problem: p, Limits: limits, Progress: func(int64) {}, Improved: func(float64, float64) {}}
}

// Offer keeps a run if it is the best so far. It may lack its cash, which only a winner needs.
func (s *State) Offer(run blockmodel.Run) {
	if !problem.Better(run, s.Best) {
		return
	}
	if run.Cash == nil {
		run = s.Model.Replay(run.Schedule, s.Eps)
	}
	s.Best = run
	s.Improved(s.Best.Cost, min(s.LowerBound, s.Best.Cost))
}

// Try offers the rule's run.
func (s *State) Try(ctx context.Context, rule blockmodel.Rule) { s.Offer(s.Trial(ctx, rule, s.Best)) }

// RaiseBound takes a cost that no schedule cheaper than the best can beat.
func (s *State) RaiseBound(bound float64) {
	if bound > s.LowerBound {
		s.LowerBound = min(bound, s.Best.Cost)
		s.Improved(s.Best.Cost, s.LowerBound)
	}
}

// Done reports that the gap is as narrow as was asked for, or that no more work can narrow it.
func (s *State) Done() bool { return s.Stuck || s.LowerBound >= (1-s.Gap)*s.Best.Cost }

// Proved reports that no schedule is cheaper than the best.
func (s *State) Proved() bool { return s.LowerBound >= s.Best.Cost }

// Spend counts work.
func (s *State) Spend(states int64) {
	s.States += states
	s.Progress(s.States)
}

// Remaining is the work that the budget still allows.
func (s *State) Remaining() int64 { return s.Budget - s.States }
