package beam

import (
	"iter"
	"math"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/mdp/internal/problem"
)

// aims finds the runs of one block that bring it as near as whole steps can to the
// dearer ones, as the aiming rule does. A run that lands well would otherwise
// have to outlast its many rivals at every step, while nothing yet marks it out.
type aims struct {
	*problem.Problem
	levels problem.Levels
	// By block: the level that it aims at, what it adds to that level's leading
	// cash for each unit that it gives up, and the logarithm of what a step keeps.
	level           []int
	effect, logKept []float64

	norms, leading, sorted []float64
}

func newAims(p *problem.Problem) *aims {
	floats := func() []float64 { return make([]float64, p.Blocks, p.Blocks+8) }
	a := &aims{Problem: p, levels: p.Levels(), level: make([]int, p.Blocks), effect: floats(), logKept: floats(), norms: floats(), leading: floats(), sorted: floats()}
	for rank, block := range a.levels.Order {
		a.level[block] = min(rank, p.Blocks-2)
		a.levels.Norms(p.Flow[block], a.norms, a.leading, a.sorted)
		a.effect[block] = a.leading[a.level[block]] / -p.Flow[block][block]
		a.logKept[block] = math.Log1p(max(p.Flow[block][block], -1))
	}
	return a
}

// from yields each block that has such a run of two steps or more, with its steps.
func (a *aims) from(cash []float64) iter.Seq2[int, int] {
	return func(yield func(block, steps int) bool) {
		a.levels.Norms(cash, a.norms, a.leading, a.sorted)
		for _, block := range a.levels.Order[1:] {
			share := -a.leading[a.level[block]] / (cash[block] * a.effect[block])
			if !(share > -a.Flow[block][block] && share < 1) {
				continue
			}
			if steps := math.Round(math.Log1p(-share) / a.logKept[block]); steps >= 2 && steps <= math.MaxUint16 && !yield(block, int(steps)) {
				return
			}
		}
	}
}

// repeat writes the cash after so many steps of the block into next, and returns its norm.
func (a *aims) repeat(next, cash []float64, block, steps int) (norm float64) {
	moved := cash[block] * math.Expm1(float64(steps)*a.logKept[block]) / a.Flow[block][block]
	for to, flow := range a.Flow[block] {
		next[to] = cash[to] + float64(moved*flow)
	}
	return blockmodel.Norm(next)
}
