package mdp

import (
	"context"
	"runtime"
)

// A search runs its opening stages once, in order. The stages of passes then share its
// budget, pass after pass. Any stage is skipped once the gap is closed.

// openingStage has a fixed effort, which is all that most small models need.
type openingStage struct {
	applies func(*solver) bool
	run     func(*solver, context.Context)
}

var opening = []openingStage{
	{(*solver).hasTwoBlocks, (*solver).solveTwoBlocks},
	{(*solver).hasTable, (*solver).followTable},
	{(*solver).hasPositions, (*solver).boundByTravel},
	{(*solver).suitsGrid, (*solver).proveByCoarseGrids},
	{(*solver).hasFewActions, (*solver).proveByRate},
}

// passStage gets a part of each pass in proportion to its weight, which is 0 where it does not apply.
type passStage struct {
	weight func(*solver) float64
	run    func(s *solver, ctx context.Context, budget int64)
}

// Each cheaper schedule rules out more cones, and finer cones guide the beams better.
var passes = []passStage{
	{(*solver).plansWeight, (*solver).improveByPlans},
	{(*solver).tableBeamWeight, (*solver).improveByTableBeam},
	{(*solver).conesWeight, (*solver).refineCones},
	{(*solver).coneProofWeight, (*solver).proveByCones},
	{(*solver).gridProofWeight, (*solver).proveByGrid},
	{(*solver).beamsWeight, (*solver).improveByBeams},
}

// open runs its stages even after ctx has ended, since the quick bounds need no time and the others then return at once.
func (s *solver) open(ctx context.Context) {
	for _, stage := range opening {
		if !s.Done() && stage.applies(s) {
			stage.run(s, ctx)
		}
	}
}

// runPasses starts small, so that an early end finds every stage begun, and grows fast,
// since a round of a bound and a wide beam each need their budget in one piece.
func (s *solver) runPasses(ctx context.Context) {
	// The default budget makes three passes. Beyond it they only double, so that no stage starves the others.
	const firstPassParts, growth = 20, 3
	budget := min(s.Remaining(), DefaultBudget)/firstPassParts + 1
	for given, last := int64(0), false; !last && !s.Done() && ctx.Err() == nil; {
		if last = s.Remaining() < 2*budget; last {
			budget = s.Remaining()
		}
		cost := s.Best.Cost
		s.pass(ctx, budget)
		given += min(budget, s.Budget-given)
		s.Stuck = s.Stuck || (given >= DefaultBudget/2 && s.Best.Cost == cost && s.boundIsFinal())
		budget = min(growth*given, max(given, DefaultBudget))
	}
}

func (s *solver) pass(ctx context.Context, budget int64) {
	// A stage takes over what earlier ones leave, up to this many times its own part.
	const mostInherited = 1.5
	// From this size on a stage leaves hundreds of megabytes, and the collector would let the next pile as much on top.
	const largePass = 30_000_000
	end, whole := s.States+budget, s.weightOf(passes)
	for i, stage := range passes {
		weight := stage.weight(s)
		if weight > 0 && !s.Done() && ctx.Err() == nil && s.States < end {
			if budget > largePass {
				runtime.GC()
			}
			perWeight := min(float64(end-s.States)/s.weightOf(passes[i:]), mostInherited*float64(budget)/whole)
			stage.run(s, ctx, int64(weight*perWeight))
		}
	}
}

func (s *solver) weightOf(stages []passStage) (weight float64) {
	for _, stage := range stages {
		weight += stage.weight(s)
	}
	return weight
}
