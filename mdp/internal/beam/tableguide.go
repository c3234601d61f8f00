package beam

import (
	"context"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
	"github.com/greenlight/greenlight/mdp/internal/valueiteration"
)

// FollowTable runs a beam that the table guides, narrowed if the budget asks for it.
func FollowTable(ctx context.Context, s *search.State, table *valueiteration.Table, width int, budget int64) {
	if s.Done() || len(s.Best.Schedule) >= maxBuckets {
		return
	}
	b := newBeam(s, 0)
	guide := tableGuide{s.Problem, table}
	b.estimate, b.cell = guide.estimate, guide.cell
	b.width = max(1, min(width, b.widthFor(budget)))
	run, states := b.run(ctx)
	s.Offer(run)
	s.Spend(states)
}

// tableGuide is the guide of three blocks.
type tableGuide struct {
	*problem.Problem
	table *valueiteration.Table
}

func (g tableGuide) estimate(cash []float64, norm float64) float64 {
	if norm <= g.Eps {
		return 0
	}
	return g.table.ValueAt(g.Height(norm), problem.Direction(cash, norm))
}

// Near the turnpike a small change of z2 matters, so only near twins share a cell.
func (g tableGuide) cell(cash []float64) uint64 {
	const cellsPerUnit = 1e9
	return uint64(int64(problem.Direction(cash, blockmodel.Norm(cash)+g.Eps/cellsPerUnit) * cellsPerUnit))
}
