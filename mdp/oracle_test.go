package mdp

import (
	"pgregory.net/rapid"

	"github.com/greenlight/greenlight/blockmodel"
	_ "github.com/greenlight/greenlight/internal/testkit/seeded"
	"github.com/greenlight/greenlight/internal/testkit/testmodel"
)

// exhaustive is the reference of these tests. It tries every schedule that costs
// less than a known one, with no bound or heuristic, and gives up past a number
// of states. Near eps it leaves the verdict to an exact replay.
func exhaustive(model *blockmodel.Model, eps float64, known blockmodel.Schedule) (best blockmodel.Run, finished bool) {
	const maxStates = 20_000
	costs := make([]float64, model.All()+1)
	for action := range costs {
		costs[action] = model.Cost(blockmodel.Action(action))
	}
	best, states := model.Replay(known, eps), 0
	near := eps + 1e-13*blockmodel.Norm(model.Start())
	var visit func(path blockmodel.Schedule, cash []float64, spent float64)
	visit = func(path blockmodel.Schedule, cash []float64, spent float64) {
		if blockmodel.Norm(cash) <= near {
			states += 100
			if run := model.Replay(path, eps); run.Converged && run.Cost < best.Cost {
				best = run
			}
		}
		for action := blockmodel.Action(1); action <= model.All() && states < maxStates; action++ {
			if spent+costs[action] < best.Cost*(1-1e-14) {
				states++
				visit(append(path, action), model.Apply(cash, action), spent+costs[action])
			}
		}
	}
	visit(nil, model.Start(), 0)
	return best, states < maxStates
}

// drawCase returns a model, an eps and a cheapest run. The run meets eps to the
// last bit, where a bound without its margins is likeliest to fail.
func drawCase(t *rapid.T, blocks int) (model *blockmodel.Model, eps float64, optimum blockmodel.Run) {
	model = testmodel.DrawAwkward(t, blocks)
	known := testmodel.DrawSchedule(t, model)
	for known = known[:min(len(known), 6)]; len(known) > 0; known = known[:len(known)-1] {
		eps = model.Replay(known, 0).FinalCash
		if blockmodel.CheckEps(eps) != nil || eps >= blockmodel.Norm(model.Start())*(1-1e-12) {
			continue
		}
		if optimum, finished := exhaustive(model, eps, known); finished && blockmodel.CheckEps(optimum.FinalCash) == nil {
			return model, optimum.FinalCash, optimum
		}
	}
	t.Skip("no case within the reach of exhaustive search")
	return nil, 0, optimum
}
