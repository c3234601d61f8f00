package valueiteration

import (
	"context"
	"iter"

	"gonum.org/v1/gonum/mat"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/induction"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// Settings adjusts Solve.
type Settings struct {
	Workers  int
	Progress func(fraction float64)
}

// Solve returns the policy, by the scheme that suits the model's steps.
func Solve(ctx context.Context, p *problem.Problem, grid Grid, s Settings) (*Table, error) {
	if hasShortSteps(p) {
		return fineTable(ctx, p, crowded(p, grid), s)
	}
	return evenTable(ctx, p, grid, s)
}

// evenTable runs value iteration, linear in z2 and with z1 rounded up. A step
// that drops less than a row would make the row depend on itself, so it is
// repeated until it has dropped one; an action that never does is no choice there.
func evenTable(ctx context.Context, p *problem.Problem, grid Grid, s Settings) (*Table, error) {
	actions := repeatedActions(p)
	recursion := induction.Problem{Rows: grid.Z1Points, Columns: grid.Z2Points, Workers: s.Workers, Progress: s.Progress}
	recursion.Moves = make([]induction.Move, 0, len(actions)*grid.Z2Points)
	for column := range grid.Z2Points {
		for i, action := range actions {
			if move, ok := action.move(grid, column); ok {
				move.Tag = uint8(i + 1)
				recursion.Moves = append(recursion.Moves, move)
			}
		}
	}
	values, err := recursion.Interpolated(ctx)
	if err != nil {
		return nil, err
	}
	return &Table{grid, grid.axis(), values}, nil
}

// repeatedAction is an action taken 1, 2, 3... times, with counts that then grow by a tenth.
type repeatedAction struct {
	cost float64
	once *mat.Dense
	// powers holds the matrices of the counts met so far.
	powers []*mat.Dense
}

func repeatedActions(p *problem.Problem) (actions []*repeatedAction) {
	for _, action := range blockmodel.ThreeBlockActions() {
		actions = append(actions, &repeatedAction{cost: p.Cost(action), once: p.Matrix(action)})
	}
	return actions
}

// from yields each count, with the cash that it leaves.
func (r *repeatedAction) from(cash []float64) iter.Seq2[int, [3]float64] {
	return func(yield func(int, [3]float64) bool) {
		for i, count := 0, 1; count <= blockmodel.StepLimit; i, count = i+1, count+1+count/10 {
			if i == len(r.powers) {
				r.powers = append(r.powers, new(mat.Dense))
				r.powers[i].Pow(r.once, count)
			}
			var next [3]float64
			for block, amount := range cash {
				for to, share := range r.powers[i].RawRowView(block) {
					next[to] += float64(amount * share)
				}
			}
			if !yield(count, next) {
				return
			}
		}
	}
}

func (r *repeatedAction) move(grid Grid, column int) (induction.Move, bool) {
	const mostRepeats = 100_000 // long steps that have not dropped a row by then are no choice worth the time
	for count, next := range r.from(blockmodel.Direction(grid.Z2(column))) {
		if count > mostRepeats {
			break
		}
		if drop, z2 := grid.landing(next); drop >= 1 {
			axis := grid.axis()
			from, weight := axis.between(z2)
			return induction.Move{Column: column, From: from, Weight: weight, Drop: int(drop), Cost: r.cost * float64(count)}, true
		}
	}
	return induction.Move{}, false
}

// landing returns the rows that cash has dropped since it had norm 2, and its z2.
func (g Grid) landing(cash [3]float64) (drop, z2 float64) {
	const directionNorm = 2
	change, z2 := blockmodel.Coordinates(cash[:], directionNorm)
	return min(max(-change*g.rowsPerDecade(), 0), float64(g.Z1Points)), z2
}
