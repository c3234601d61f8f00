package rlgl

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/internal/probability"
)

// The defaults of [Settings].
const (
	DefaultTol       = 1e-12
	DefaultMaxPasses = 10_000
)

// Settings says when a run stops and who watches it. Zero values mean defaults.
type Settings struct {
	// Tol is the residual ‖xP − x‖₁ at or below which a distribution x is accepted.
	Tol float64
	// MaxPasses limits the work. A pass is one use of every edge. The step that
	// crosses the limit is completed.
	MaxPasses int
	// Recover lets a run that stalls or loses its history go on in a modified
	// form, which [Result] then describes.
	Recover bool
	// Seed fixes the random choices of that recovery.
	Seed uint64
	// Trace, if set, gets the estimate at the start and then about once a pass.
	// It must not keep or change the slice.
	Trace func(passes float64, estimate []float64)
	// Progress, if set, gets the part of the work that seems done.
	Progress func(stage string, fraction float64)
}

// Status says why a run ended.
type Status string

// The ways in which a run ends.
const (
	// Converged means that the residual, recomputed from the answer, is within Tol.
	Converged Status = "converged"
	// OutOfPasses means that MaxPasses was reached first.
	OutOfPasses Status = "out_of_passes"
	// Stalled means that the residual stopped falling, as when a schedule cycles.
	Stalled Status = "stalled"
	// Vanished means that the total history went to zero, which leaves no estimate.
	Vanished Status = "vanished"
	// RoundingLimit means that Tol is below the residual that float64 can reach.
	RoundingLimit Status = "rounding_limit"
)

// Result is the outcome of a run.
type Result struct {
	// Distribution is the best estimate checked, with negative entries set to 0
	// and scaled to sum to 1.
	Distribution []float64
	// Residual is recomputed from Distribution.
	Residual float64
	Passes   float64
	Status   Status
	// Recovery says how the method was modified on the way, if it was.
	Recovery string
}

// Iteration is an iterative method as the stopping rule sees it.
type Iteration interface {
	// Advance does about a pass of work. It returns the passes so far and the
	// method's own idea of its residual, which need not be exact. A status other
	// than "" says that the method cannot go on.
	Advance(ctx context.Context) (passes, residual float64, status Status, err error)
	// Estimate returns the current estimate, which sums to 1.
	Estimate() []float64
	// Refresh drops the rounding errors that the method's own residual has gathered.
	Refresh()
	// Recover changes the method so that it gets past a stall, and says how.
	// It returns "" if it knows no way.
	Recover() string
}

// Iterate runs a method on c under the stopping rule of this package, so that
// other methods and RLGL can be compared. An unconverged run is not an error:
// see [Result.Status].
func Iterate(ctx context.Context, c *chain.Chain, method Iteration, s Settings) (Result, error) {
	if err := s.Validate(); err != nil {
		return Result{}, err
	}
	s.Tol, s.MaxPasses = cmp.Or(s.Tol, DefaultTol), cmp.Or(s.MaxPasses, DefaultMaxPasses)
	w := &watcher{Settings: s, chain: c, method: method, lowest: math.Inf(1)}
	w.result.Residual = math.Inf(1)
	w.verify()
	w.first = w.result.Residual
	w.report()
	for w.result.Status == "" {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		passes, residual, status, err := method.Advance(ctx)
		if err != nil {
			return Result{}, err
		}
		w.result.Passes = passes
		if status == "" {
			status = w.judge(residual)
		}
		if status != "" {
			w.end(status)
		}
		w.report()
	}
	return w.result, nil
}

// Validate reports a tolerance or a limit that is out of range.
func (s Settings) Validate() error {
	if !(s.Tol >= 0 && s.Tol <= math.MaxFloat64) {
		return fmt.Errorf("tolerance %v is negative or not finite", s.Tol)
	}
	if s.MaxPasses < 0 {
		return fmt.Errorf("the limit of %d passes is negative", s.MaxPasses)
	}
	return nil
}

const (
	// roundingLevel is a residual below which rounding may be all that is left.
	roundingLevel = 64 * 0x1p-53
	// leastProgress is the smallest relative fall of the residual that counts.
	leastProgress = 1e-9
	// patience is how many rounds without progress are taken for a stall.
	patience = 100
	// fruitlessLimit is how many checks in a row may fail to improve on the best.
	fruitlessLimit = 8
)

type watcher struct {
	Settings
	chain  *chain.Chain
	method Iteration
	result Result
	// first is the residual at the start, and lowest the method's own best.
	first, lowest   float64
	flat, fruitless int
}

// judge returns the reason to end the run, if there is one.
func (w *watcher) judge(residual float64) Status {
	w.flat++
	own, isRun := w.method.(*run)
	if steered := isRun && own.isSteered() && residual > roundingLevel; steered || residual < w.lowest*(1-leastProgress) {
		w.lowest, w.flat = residual, 0
	}
	if residual <= max(w.Tol, 0x1p-54) || (w.flat > 0 && residual <= roundingLevel) {
		w.verify()
		if w.result.Status == Converged {
			return Converged
		}
		if w.fruitless >= fruitlessLimit && w.result.Residual <= roundingLevel {
			return RoundingLimit
		}
		w.method.Refresh()
	}
	switch {
	case w.result.Passes >= float64(w.MaxPasses):
		return OutOfPasses
	case w.flat >= patience && w.recover(Stalled):
		return ""
	case w.flat >= patience+4*w.chain.Nodes():
		// Cash may have to cross the whole chain before any of it cancels.
		return Stalled
	}
	return ""
}

// recover modifies a stalled method once, and starts a vanished one over as often as needed.
func (w *watcher) recover(from Status) bool {
	possible := from == Vanished || (from == Stalled && w.result.Recovery == "")
	if !w.Recover || !possible || w.result.Passes >= float64(w.MaxPasses) {
		return false
	}
	how := w.method.Recover()
	if how == "" {
		return false
	}
	w.result.Recovery = how
	w.lowest, w.flat = math.Inf(1), 0
	return true
}

func (w *watcher) end(status Status) {
	if status == Converged {
		return
	}
	w.verify()
	if w.result.Status == Converged {
		return
	}
	if status == Stalled && w.result.Residual <= roundingLevel {
		status = RoundingLimit
	}
	if !w.recover(status) {
		w.result.Status = status
	}
}

// verify recomputes the residual from the estimate, and keeps the best so far.
func (w *watcher) verify() {
	x := probability.Clamp(slices.Clone(w.method.Estimate()))
	residual := w.chain.Residual(x)
	w.fruitless++
	if residual < 0.99*w.result.Residual {
		w.fruitless = 0
	}
	if residual < w.result.Residual {
		w.result.Distribution, w.result.Residual = x, residual
	}
	if residual <= w.Tol {
		w.result.Status = Converged
	}
}

func (w *watcher) report() {
	switch {
	case w.Trace == nil:
	case w.result.Status == Converged:
		w.Trace(w.result.Passes, w.result.Distribution)
	default:
		w.Trace(w.result.Passes, w.method.Estimate())
	}
	if w.Progress != nil && w.lowest < w.first && w.Tol < w.first {
		digits := math.Log(w.first/w.lowest) / math.Log(w.first/w.Tol)
		w.Progress("solving", min(max(digits, w.result.Passes/float64(w.MaxPasses)), 1))
	}
}
