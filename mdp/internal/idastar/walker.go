package idastar

import (
	"math"
	"math/bits"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/exact"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// branch is a node of the tree of schedules. Its cash is in double-double, since
// float64 would be off by up to a percent of the smallest eps.
type branch struct {
	path  blockmodel.Schedule
	cash  []exact.Wide
	units int64
}

// walker searches subtrees depth first, within a limit on the units.
type walker struct {
	*tree
	limit      int64
	stop       func(states int64) bool
	unreported int64
	result     roundResult
	// The current path, the cash at each of its depths, and the children yet to visit.
	path     blockmodel.Schedule
	cashes   [][]exact.Wide
	pending  []blockmodel.Action
	rounded  [blockmodel.MaxBlocks]float64
	child    [blockmodel.MaxBlocks]float64
	estimate []int64
}

func (t *tree) newWalker(limit int64, stop func(int64) bool) *walker {
	return &walker{tree: t, limit: limit, stop: stop, estimate: make([]int64, len(t.actionUnits)),
		result: roundResult{leastCut: math.MaxInt64, complete: true}}
}

func (w *walker) exhaust(root branch) roundResult {
	w.result = roundResult{leastCut: math.MaxInt64, complete: w.result.complete}
	w.path = append(w.path[:0], root.path...)
	w.descend(root.cash, root.units, 0)
	return w.result
}

func (w *walker) children(parent branch) (children []branch) {
	w.path, w.pending = append(w.path[:0], parent.path...), w.pending[:0]
	w.expand(parent.cash, parent.units)
	for _, action := range w.pending {
		child := branch{append(slices.Clip(parent.path), action), make([]exact.Wide, w.Blocks), parent.units + w.actionUnits[action]}
		w.move(child.cash, parent.cash, action)
		children = append(children, child)
	}
	return children
}

func (w *walker) descend(cash []exact.Wide, units int64, depth int) {
	if depth == len(w.cashes) {
		w.cashes = append(w.cashes, make([]exact.Wide, w.Blocks, w.Blocks+8)) // padded apart from other workers'
	}
	first := len(w.pending)
	w.expand(cash, units)
	for i, end := first, len(w.pending); i < end; i++ {
		action := w.pending[i]
		w.move(w.cashes[depth], cash, action)
		w.path = append(w.path, action)
		w.descend(w.cashes[depth], units+w.actionUnits[action], depth+1)
		w.path = w.path[:len(w.path)-1]
	}
	w.pending = w.pending[:first]
}

// maxDepth keeps a walker's stack under 50 MB. A deeper path counts as cut, at its cost so far.
const maxDepth = 100_000

// expand records the path if it ends here, and otherwise adds to pending the
// actions that the bound cannot rule out.
func (w *walker) expand(wide []exact.Wide, units int64) {
	// A child is first taken in float64, which is too coarse after such a fall.
	const steepFall = 1e-3
	cash, child := w.rounded[:w.Blocks], w.child[:w.Blocks]
	for block := range cash {
		cash[block] = wide[block].High
	}
	norm := blockmodel.Norm(cash)
	if !w.count(int64(len(w.actionUnits)-1)) || w.ends(norm) {
		return
	}
	if len(w.path) == maxDepth {
		w.result.leastCut = min(w.result.leastCut, units)
		return
	}
	// Bounds are fetched in a loop of their own, so that their cache misses overlap.
	for action := 1; action < len(w.actionUnits); action++ {
		w.estimate[action] = 0
		if childNorm := w.Apply(child, cash, blockmodel.Action(action)); childNorm > steepFall*norm {
			w.estimate[action] = w.bound.At(child, childNorm)
		}
	}
	for action := 1; action < len(w.actionUnits); action++ {
		if total := units + w.actionUnits[action] + w.estimate[action]; total > w.limit {
			w.result.leastCut = min(w.result.leastCut, total)
		} else {
			w.pending = append(w.pending, blockmodel.Action(action))
		}
	}
}

// ends leaves the last word to the exact replay, unless the path could not win anyway.
func (w *walker) ends(norm float64) bool {
	const doubt = 1e-12
	if norm > w.Eps*(1+doubt) {
		return false
	}
	w.count(search.ReplayStates)
	if best := w.result.best; best.Converged && norm < w.Eps*(1-doubt) &&
		!problem.Better(blockmodel.Run{Cost: w.Model.Cost(w.path...), FinalCash: norm, Converged: true}, best) {
		return true
	}
	w.count(search.ReplayStates * int64(len(w.path)))
	run := w.Model.Trial(w.path.Rule(), w.Eps)
	if problem.Better(run, w.result.best) {
		w.result.best = run
	}
	return run.Converged
}

func (w *walker) count(states int64) (carryOn bool) {
	const batch = 1 << 14
	w.result.states += states
	w.unreported += states
	if w.unreported >= batch {
		w.result.complete = w.result.complete && !w.stop(w.unreported)
		w.unreported = 0
	}
	return w.result.complete
}

func (w *walker) move(next, cash []exact.Wide, action blockmodel.Action) {
	copy(next, cash)
	for rest := uint64(action); rest != 0; rest &= rest - 1 {
		a := bits.TrailingZeros64(rest)
		for b, flow := range w.wideFlow[a] {
			next[b] = next[b].AddProduct(cash[a], flow)
		}
	}
}
