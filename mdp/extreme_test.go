package mdp

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/testkit/long"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
)

// Whatever the numbers, a search ends with a schedule that replays, or says that the model is too slow.
func TestExtremeModelsEndCleanly(t *testing.T) {
	long.Only(t)
	rapid.Check(t, func(t *rapid.T) {
		blocks := rapid.IntRange(2, 7).Draw(t, "blocks")
		spec := blockmodel.Spec{Sizes: rapid.SliceOfN(rapid.SampledFrom([]int{1, 1, 3, 1e12}), blocks, blocks).Draw(t, "sizes")}
		for block := range blocks {
			links := rapid.SliceOfN(rapid.SampledFrom([]float64{1, 0.1, 0, 0, 1e-15}), blocks, blocks).Draw(t, "links")
			links[(block+1)%blocks] = max(links[(block+1)%blocks], 0.1)
			spec.Links = append(spec.Links, links)
			spec.Costs = append(spec.Costs, rapid.SampledFrom([]float64{1, 2, 1e-15, 1e27}).Draw(t, "cost"))
		}
		model, eps := testmodel.New(t, spec), rapid.SampledFrom([]float64{1e-3, 1e-15}).Draw(t, "eps")
		s, err := Solve(t.Context(), model, eps, Settings{Budget: 500_000, NoTable: true})
		if err != nil {
			testmodel.WantError(t, err, "mixes too slowly")
		} else if run := model.Trial(s.Best.Schedule.Rule(), eps); !run.Converged || run.Cost != s.Best.Cost || !(s.LowerBound <= run.Cost) {
			t.Fatalf("cost %v with bound %v, and the schedule replays to %v", s.Best.Cost, s.LowerBound, run.Cost)
		}
	})
}
