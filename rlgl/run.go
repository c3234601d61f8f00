package rlgl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/internal/compensated"
)

// Scheduler chooses who gets the green light.
type Scheduler interface {
	// Next returns the green nodes of the next step, and may reuse the slice
	// afterwards. Returning none says that the schedule has nothing left to try.
	Next(*State) []int
}

// Run moves the cash of state by the scheduler's choices until the stopping rule
// of [Iterate] ends it. Passes are counted from the call.
func Run(ctx context.Context, state *State, scheduler Scheduler, s Settings) (Result, error) {
	if state == nil || scheduler == nil {
		return Result{}, errors.New("a run needs a state and a scheduler")
	}
	_, scale := totalAndNorm(state.history)
	return Iterate(ctx, state.chain, &run{
		State: state, scheduler: scheduler, seed: s.Seed, scale: scale,
		startCost: state.Cost(), passCost: cmp.Or(state.chain.TotalCost(), 1),
		maxPasses: float64(cmp.Or(s.MaxPasses, DefaultMaxPasses)),
	}, s)
}

type run struct {
	*State
	scheduler                      Scheduler
	seed                           uint64
	startCost, passCost, maxPasses float64
	scale                          float64 // the norm of the history at the start
	residual, lastImbalance        float64
	vanished                       bool
}

func (r *run) passes() float64 { return (r.Cost() - r.startCost) / r.passCost }

// Advance moves until the next fold.
func (r *run) Advance(ctx context.Context) (passes, residual float64, status Status, err error) {
	costLimit := r.startCost + r.maxPasses*r.passCost
	for epoch, steps := r.epoch, 1; r.epoch == epoch; steps++ {
		green := r.scheduler.Next(r.State)
		if err := r.Move(green); err != nil {
			return 0, 0, "", err
		}
		if len(green) == 0 {
			status = Stalled
		}
		if status == Stalled || r.Cost() >= costLimit {
			r.Fold()
		}
		if steps%64 == 0 && ctx.Err() != nil {
			return 0, 0, "", ctx.Err()
		}
	}
	if r.assess(); r.vanished {
		status = Vanished
	}
	return r.passes(), r.residual, status, nil
}

func (r *run) assess() {
	history, imbalance := math.Abs(floats.Sum(r.history)), r.imbalance()
	// The total history may pass through zero harmlessly while cash is left to move.
	r.vanished = history+imbalance < 1e-9*r.scale
	// Cash that circles without cancelling swells the history. The residual then
	// creeps down as in OPIC, which must not hide the stall.
	if circling := r.source == nil && imbalance >= r.lastImbalance*(1-leastProgress); circling {
		r.residual = max(r.residual, imbalance/history)
	} else {
		r.residual = imbalance / history
	}
	r.lastImbalance = imbalance
}

// imbalance returns ‖HP − H‖₁ as the cash tells it just after a fold.
func (s *State) imbalance() float64 {
	if s.source == nil {
		return floats.Norm(s.direct, 1)
	}
	total, norm := floats.Sum(s.direct), 0.0
	for node, cash := range s.direct {
		norm += math.Abs(cash - total*s.source.Share(node))
	}
	return norm
}

// Refresh recomputes the cash from the history, which costs a pass.
func (r *run) Refresh() {
	if r.source != nil && r.leak == 0 {
		return // OPIC never comes near rounding
	}
	r.restart(r.history)
	r.startCost -= r.passCost
	if r.leak > 0 {
		history := compensated.Total(r.history)
		for node := range r.direct {
			r.direct[node] += r.leak * (1 - history) * r.source.Share(node)
		}
	}
}

func (r *run) Recover() string {
	trouble := "the schedule stalled"
	if r.vanished {
		trouble = "the total history vanished, so the run started again"
		uniform, _ := r.chain.Distribution(nil)
		r.restart(uniform)
		r.startCost -= r.passCost
	}
	r.scheduler = &skippingSweep{random: rand.New(rand.NewPCG(r.seed, uint64(r.epoch)))}
	return fmt.Sprintf("after %.4g passes %s; it went on with sweeps that skip nodes at random", r.passes(), trouble)
}

// skippingSweep is round robin that passes over one node in four at random, so
// that no two units of cash can chase each other for ever.
type skippingSweep struct {
	random *rand.Rand
	green  [1]int
}

func (w *skippingSweep) Next(s *State) []int {
	for {
		w.green[0] = (w.green[0] + 1) % len(s.direct)
		if w.random.IntN(4) > 0 {
			return w.green[:]
		}
	}
}
