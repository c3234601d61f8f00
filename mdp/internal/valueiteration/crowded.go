package valueiteration

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/induction"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// hasShortSteps reports whether a block keeps so much of the cash that it moves
// that a step spans only a few of the paper's columns. Evenly spaced columns then
// cannot aim at the turnpike, and rounding each drop to a row distorts the costs.
func hasShortSteps(p *problem.Problem) bool {
	const leastShareSent = 0.05
	for block, flow := range p.Flow {
		if -flow[block] < leastShareSent {
			return true
		}
	}
	return false
}

// crowded returns the grid with its columns drawn toward the turnpike: the cash
// that the cheapest block could cancel alone. The next cheapest keeps the aim, so
// the scale is a part of one of its steps.
func crowded(p *problem.Problem, grid Grid) Grid {
	// On seeded models, ten times more or less steers about as well.
	const partOfStep = 0.01
	if grid.Z2Points < len(emptyBlock) {
		return grid
	}
	order := []int{0, 1, 2}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.Costs[a], p.Costs[b]) })
	cheapest, next := order[0], order[1]
	_, focus := blockmodel.Coordinates(p.Flow[cheapest], 1)
	grid.Z2Focus = min(max(focus, -2), 2)
	grid.Z2Scale = max(partOfStep*-p.Flow[next][next], minZ2Scale)
	return grid
}

// fineTable runs value iteration, linear in both coordinates, so no drop is rounded.
func fineTable(ctx context.Context, p *problem.Problem, grid Grid, s Settings) (*Table, error) {
	// Values are nearly linear in z1, so most rows of a large grid are filled in
	// between solved ones. More than 2,000 of the default 14,000 steer no better.
	const leastRows, rowsPerSolved = 2000, 7
	table, err := NewTable(grid)
	if err != nil {
		return nil, err
	}
	solved := grid
	solved.Z1Points = min(grid.Z1Points, max(leastRows, grid.Z1Points/rowsPerSolved))
	recursion := induction.Bilinear{Rows: solved.Z1Points, Choices: fineChoices(p, solved)}
	progress, filled := s.Progress, 1
	err = recursion.Solve(ctx, func(row int, below, values []float64, tags []uint8) {
		first, last := filled, row*(grid.Z1Points-1)/(solved.Z1Points-1)
		rowsPerRow := float64(solved.Z1Points-1) / float64(grid.Z1Points-1)
		for column, value := range values {
			for r := first; r <= last; r++ {
				up := float64(float64(r)*rowsPerRow) - float64(row-1)
				table.Set(r, column, int(tags[column]), float32(max(0, problem.Blend(below[column], value, up))))
			}
		}
		filled = last + 1
		progress(float64(row) / float64(solved.Z1Points))
	})
	if err != nil {
		return nil, err
	}
	return table, nil
}

// fineChoices repeats each action until it has dropped a row or crossed a column.
func fineChoices(p *problem.Problem, grid Grid) [][]induction.Choice {
	choices, axis := make([][]induction.Choice, grid.Z2Points), grid.axis()
	for i, action := range repeatedActions(p) {
		for column := range choices {
			for count, next := range action.from(blockmodel.Direction(axis.z2(column))) {
				drop, z2 := grid.landing(next)
				from, weight := axis.between(z2)
				crossed := math.Abs(math.Remainder(float64(from-column)+weight, float64(grid.Z2Points-1)))
				if drop >= 1 || crossed >= 1 {
					choice := induction.Choice{From: from, Weight: weight, Drop: drop, Cost: action.cost * float64(count), Tag: uint8(i + 1)}
					choices[column] = append(choices[column], choice)
					break
				}
			}
		}
	}
	return choices
}
