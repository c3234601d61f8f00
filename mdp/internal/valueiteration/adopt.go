package valueiteration

import (
	"context"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// Refine writes the best schedule's actions into the cells that it visits,
// if the bare table costs much more and that makes it cheaper. Such a schedule
// owes its cost to steps that land closer to the turnpike than a grid can foresee.
func Refine(s *search.State, table *Table) {
	// Within a tenth, the table stays what value iteration alone gives, as on the paper's model.
	const closeEnough, lost = 1.1, 4
	// This is brief, and an interrupted search needs it too.
	bare := func() blockmodel.Run {
		return s.Trial(context.Background(), table.Rule(s.Eps), blockmodel.Run{Converged: true, Cost: lost * s.Best.Cost})
	}
	before := bare()
	if before.Converged && before.Cost <= closeEnough*s.Best.Cost {
		return
	}
	undo := table.adopt(s.Best, s.Eps)
	if !problem.Better(bare(), before) {
		undo()
	}
}

// adopt sets the action of each cell that the run visits, to the last that it takes there.
func (t *Table) adopt(run blockmodel.Run, eps float64) (undo func()) {
	type cell struct{ row, column int }
	set := func(c cell, action int) {
		_, value := t.At(c.row, c.column)
		t.Set(c.row, c.column, action, value)
	}
	actions, former := blockmodel.ThreeBlockActions(), map[cell]int{}
	for step, action := range run.Schedule {
		var c cell
		c.row, c.column = t.cell(run.Cash[step], eps)
		if _, seen := former[c]; !seen {
			former[c], _ = t.At(c.row, c.column)
		}
		set(c, slices.Index(actions[:], action)+1)
	}
	return func() {
		for c, action := range former {
			set(c, action)
		}
	}
}
