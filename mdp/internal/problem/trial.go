package problem

import (
	"context"
	"math"

	"github.com/greenlight/greenlight/blockmodel"
)

// Better orders finished runs by cost. Of two that tie, the one that leaves less
// cash has more room for the rounding of a run on real nodes.
func Better(run, than blockmodel.Run) bool {
	return run.Converged && (!than.Converged || run.Cost < than.Cost || (run.Cost == than.Cost && run.FinalCash < than.FinalCash))
}

// Trial follows a rule for as long as it may still beat its rival.
func (p *Problem) Trial(ctx context.Context, rule blockmodel.Rule, rival blockmodel.Run) blockmodel.Run {
	const stepsPerLook = 1 << 10 // at the context, which takes a lock
	steps, spent := 0, 0.0
	return p.Model.Trial(func(cash []float64) blockmodel.Action {
		if (rival.Converged && spent > rival.Cost) || (steps%stepsPerLook == 0 && ctx.Err() != nil) {
			return 0
		}
		action := rule(cash)
		steps++
		spent += p.Cost(action)
		return action
	}, p.Eps)
}

// Paced stops a rule once it is far too slow to end within the limit of steps. That does
// not suit one that aims, whose cash hardly falls until the dear blocks have met.
func (p *Problem) Paced(rule blockmodel.Rule) blockmodel.Rule {
	steps, pace := -1, paceWatch{eps: p.Eps}
	return func(cash []float64) blockmodel.Action {
		if steps++; pace.hopeless(steps, cash) {
			return 0
		}
		return rule(cash)
	}
}

// paceWatch spares a run that mixes far too slowly its millions of steps.
type paceWatch struct {
	eps float64
	// mark is the norm at the last step that was a power of two.
	mark float64
}

// hopeless must see every step. It judges the pace of the later half of the run.
func (w *paceWatch) hopeless(steps int, cash []float64) bool {
	// A run mostly slows down as its fast modes die. The slack is for one that
	// speeds up, as cash of opposite signs comes together.
	const firstVerdict, slack = 1 << 17, 3
	if steps&(steps-1) != 0 {
		return false
	}
	before := w.mark
	w.mark = blockmodel.Norm(cash)
	if steps < firstVerdict {
		return false
	}
	fallPerStep := math.Log(before/w.mark) / float64(steps/2)
	return slack*fallPerStep*float64(blockmodel.StepLimit-steps) < math.Log(w.mark/w.eps)
}
