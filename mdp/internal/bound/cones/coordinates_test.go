package cones

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
	"github.com/greenlight/greenlight/mdp/internal/bound"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// A rounded matrix may claim to keep a coordinate only if the true one does.
func TestLevelCoordinatesFollowTheCash(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model := testmodel.DrawAwkward(t, rapid.IntRange(3, 4).Draw(t, "blocks"))
		system := newLevelSystem(problem.New(model, 1e-6))
		run := model.Replay(testmodel.DrawSchedule(t, model)[:1], 0)
		if len(run.Schedule) == 0 {
			t.Skip("no cash")
		}
		var byCost blockmodel.Action
		for rank, block := range problem.New(model, 1e-6).Levels().Order {
			if run.Schedule[0].Has(block) {
				byCost |= blockmodel.Green(rank)
			}
		}
		m, before, after := system.Actions[byCost-1], system.Start, system.point(run.Cash[1])
		for to, want := range after {
			got := before[0]*m.Rows[0][to] + before[1]*m.Rows[1][to] + before[2]*m.Rows[2][to]
			if math.Abs(got-want) > 1e-9 || (m.Keeps[to] && math.Abs(before[to]-want) > 1e-15) {
				t.Fatalf("coordinate %d goes from %v to %v, and by the matrix to %v (kept: %v)", to, before[to], want, got, m.Keeps[to])
			}
			if math.Abs(want)*system.LeastNorm > blockmodel.Norm(run.Cash[1])+1e-15 {
				t.Fatalf("coordinate %d is %v for cash of norm %v", to, want, blockmodel.Norm(run.Cash[1]))
			}
		}
	})
}

func TestCashNextToABorderOfTheConesCountsOnBothSides(t *testing.T) {
	const ceiling = 5000
	p := problem.New(testmodel.Paper(t), 1e-14)
	b := inUnits{New(search.New(p, search.Limits{Workers: 2})), bound.NewUnits(p, ceiling)}
	b.Raise(t.Context(), ceiling, 2)
	withoutDoubt := func(z2 float64) int64 {
		return b.units.AtLeast(b.Rest(b.coordinates.point(blockmodel.Direction(z2)), 0))
	}
	// Bisection keeps the half with the larger change, and so ends at a jump.
	change := func(from, to float64) int64 {
		return max(withoutDoubt(from)-withoutDoubt(to), withoutDoubt(to)-withoutDoubt(from))
	}
	left, right := 0.2, 0.9
	for right-left > 1e-13 {
		if middle := (left + right) / 2; change(left, middle) > change(middle, right) {
			right = middle
		} else {
			left = middle
		}
	}
	want := min(withoutDoubt(left), withoutDoubt(right))
	if got := max(b.At(blockmodel.Direction(left), 2), b.At(blockmodel.Direction(right), 2)); got > want || change(left, right) == 0 {
		t.Errorf("at a jump of %d units the bound is %d, want the lower side's %d", change(left, right), got, want)
	}
}
