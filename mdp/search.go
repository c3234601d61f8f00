package mdp

import (
	"context"
	"fmt"
	"math"

	"github.com/greenlight/greenlight/blockmodel"
)

// search holds the best schedule and the best lower bound so far.
type search struct {
	*problem
	settings   Settings
	best       blockmodel.Run
	lowerBound float64
	states     int64
	progress   func(states int64)
}

// better orders finished runs by cost. Of two that tie, the one that leaves less
// cash has more room for the rounding of a run on real nodes.
func better(run, than blockmodel.Run) bool {
	return run.Converged && (!than.Converged || run.Cost < than.Cost || run.Cost == than.Cost && run.FinalCash < than.FinalCash)
}

func (s *search) offer(run blockmodel.Run) {
	if better(run, s.best) {
		s.best = run
	}
}

func (s *search) raiseBound(bound float64) { s.lowerBound = min(max(s.lowerBound, bound), s.best.Cost) }

func (s *search) proved() bool { return s.lowerBound >= s.best.Cost }

func (s *search) spend(states int64) {
	s.states += states
	s.progress(s.states)
}

func (s *search) remaining() int64 { return s.settings.Budget - s.states }

// startFromRules takes the best of the block rules, and returns power iteration's run.
func (s *search) startFromRules(ctx context.Context) (power blockmodel.Run, err error) {
	for _, name := range blockmodel.RuleNames() {
		rule, err := s.model.Rule(name, s.settings.Seed)
		if err != nil {
			return power, err
		}
		if name == "power" {
			power = s.model.Follow(rule, s.eps)
			s.offer(power)
			continue
		}
		s.try(ctx, rule)
	}
	if err := ctx.Err(); err != nil {
		return power, err
	}
	if !s.best.Converged {
		return power, fmt.Errorf("the model mixes too slowly: no block rule reaches eps %v within the limit of %d steps; raise eps or the links between blocks", s.eps, blockmodel.MaxSteps)
	}
	return power, nil
}

// try follows a rule for as long as it may still win.
func (s *search) try(ctx context.Context, rule blockmodel.Rule) {
	spent := 0.0
	s.offer(s.model.Follow(func(cash []float64) blockmodel.Action {
		if s.best.Converged && spent > s.best.Cost || ctx.Err() != nil {
			return 0
		}
		action := rule(cash)
		spent += s.cost(action)
		return action
	}, s.eps))
}

var (
	quickCells, fineCells       = 16e6, 128e6
	quickWidth                  = 100
	aspect                      = 1.0
	quickStates           int64 = 20_000_000
)

// solveThreeBlocks makes a quick attempt at a proof, which most models need no
// more than, and then a thorough one.
func (s *search) solveThreeBlocks(ctx context.Context, table *Table) {
	s.try(ctx, table.Rule(s.eps))
	s.followTable(ctx, table, quickWidth, s.remaining()/4)
	s.proveByCells(ctx, quickCells, min(quickStates, s.remaining()))
	if s.proved() || s.remaining() < quickStates {
		return
	}
	s.followTable(ctx, table, 50*quickWidth, min(s.remaining(), DefaultBudget)/10)
	s.explore(ctx, min(s.remaining(), DefaultBudget)/5)
	s.proveByCells(ctx, fineCells, s.remaining())
}

// followTable runs a beam that the table guides, narrowed if the budget asks for it.
func (s *search) followTable(ctx context.Context, table *Table, width int, budget int64) {
	b := beam{problem: s.problem, guide: tableGuide{s.problem, table}, actions: s.promisingActions(), ceiling: s.best.Cost}
	b.width = int(max(1, min(int64(width), budget/b.statesPerWidth())))
	run, states := b.run(ctx)
	s.offer(run)
	s.spend(states)
}

// proveByCells shapes a bound of so many cells to the schedule: each step loses up
// to a row and a column, so a longer one needs more rows.
func (s *search) proveByCells(ctx context.Context, cells float64, budget int64) {
	rows := min(math.Sqrt(cells*aspect*float64(len(s.best.Schedule))/40), cells/64)
	columns := min(int(cells/rows)/4*4, 40_000)
	t := s.newTariff(s.best.Cost)
	if b, err := s.newCellBound(ctx, t, int(rows), columns, s.settings); err == nil {
		s.prove(ctx, t, b, budget)
	}
}

// solveAnyBlocks spends little on the bound, as it closes only for short schedules.
func (s *search) solveAnyBlocks(ctx context.Context) {
	t := s.newTariff(s.best.Cost)
	s.prove(ctx, t, s.newRateBound(t), min(s.remaining(), DefaultBudget)/20)
	s.explore(ctx, s.remaining())
}
