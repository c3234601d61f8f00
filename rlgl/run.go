package rlgl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/internal/ledger"
)

// Scheduler chooses who gets the green light.
//
// One that may spend many passes without lowering the residual can have a method
// Steering() bool. While that returns true, [Run] does not take the run for stalled.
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
	return Iterate(ctx, state.Chain(), &run{
		Ledger: state.ledger(), state: state, scheduler: scheduler, seed: s.Seed, scale: floats.Norm(state.ledger().History, 1),
		startCost: state.Cost(), passCost: cmp.Or(state.Chain().TotalCost(), 1),
		maxPasses: float64(cmp.Or(s.MaxPasses, DefaultMaxPasses)),
	}, s)
}

type run struct {
	*ledger.Ledger
	state                          *State
	scheduler                      Scheduler
	seed                           uint64
	startCost, passCost, maxPasses float64
	scale                          float64 // the norm of the history at the start
	residual, lastImbalance        float64
	vanished                       bool
}

func (r *run) passes() float64 { return (r.Cost() - r.startCost) / r.passCost }

func (r *run) isSteered() bool {
	scheduler, ok := r.scheduler.(interface{ Steering() bool })
	return ok && scheduler.Steering()
}

func (r *run) Estimate() []float64 { return r.state.Estimate() }

// Advance moves until the next fold.
func (r *run) Advance(ctx context.Context) (passes, residual float64, status Status, err error) {
	costLimit := r.startCost + r.maxPasses*r.passCost
	for epoch, steps := r.Epoch, 1; r.Epoch == epoch; steps++ {
		green := r.scheduler.Next(r.state)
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
	r.assess()
	if r.vanished {
		status = Vanished
	}
	return r.passes(), r.residual, status, nil
}

func (r *run) assess() {
	history, imbalance := math.Abs(floats.Sum(r.History)), r.Imbalance()
	// The total history may pass through zero harmlessly while cash is left to move.
	r.vanished = history+imbalance < 1e-9*r.scale
	// Cash that circles without cancelling swells the history. The residual then
	// creeps down as in OPIC, which must not hide the stall.
	if circling := r.Balanced() && imbalance >= r.lastImbalance*(1-leastProgress); circling {
		r.residual = max(r.residual, imbalance/history)
	} else {
		r.residual = imbalance / history
	}
	r.lastImbalance = imbalance
}

// Refresh recomputes the cash from the history, which costs a pass.
func (r *run) Refresh() {
	if r.Recompute() {
		r.startCost -= r.passCost
	}
}

func (r *run) Recover() string {
	trouble := "the schedule stalled"
	if r.vanished {
		trouble = "the total history vanished, so the run started again"
		uniform, _ := r.Chain.Distribution(nil)
		r.Restart(uniform)
		r.startCost -= r.passCost
	}
	r.scheduler = &skippingSweep{random: rand.New(rand.NewPCG(r.seed, uint64(r.Epoch)))}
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
		w.green[0] = (w.green[0] + 1) % s.Chain().Nodes()
		if w.random.IntN(4) > 0 {
			return w.green[:]
		}
	}
}
