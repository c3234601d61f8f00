package stationary

import (
	"cmp"
	"slices"

	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/stationary/internal/solver"
)

// Inaccurate is the status of an answer whose residual is within Tol while its
// error may exceed both 1e-4 and a million times Tol, or may reach 1.
const Inaccurate rlgl.Status = "inaccurate"

// Result is a long-run distribution and what is known of it.
type Result struct {
	// Distribution sums to 1 and has no negative entry.
	Distribution []float64
	// Method is the one asked for, or GTH where Auto gave that the whole job.
	Method Method
	Status rlgl.Status
	// Residual is ‖xP − x‖₁, recomputed from Distribution.
	Residual float64
	// Error is the L1 distance to the true distribution: an upper bound, rounding
	// included, if ErrorIsBound, and otherwise an estimate.
	Error        float64
	ErrorIsBound bool
	// Estimate is the best guess at that distance, and never above Error. Where
	// elimination was exact it can be far below a bound. PageRank with a restart leaves it 0.
	Estimate float64
	// Passes is the work of the method, in uses of every edge. GTH counts as 1.
	Passes float64
	// Steering is set by the method Policy.
	Steering *Steering
	// Recovered says that a named method stalled and went on in a modified form.
	Recovered bool
	// Problem explains a status other than converged.
	Problem string
	// Notes are for the user: what was found in the chain, a recovery, a warning.
	Notes []string
}

// outcome is a Result before its error is judged.
type outcome struct {
	Result
	accuracy solver.Accuracy
	// relative says that the method never subtracts, and blurred counts the
	// states that another was seen to leave with hardly a correct digit.
	relative bool
	blurred  int
}

// Converged reports whether the answer met the tolerance.
func (r Result) Converged() bool { return r.Status == rlgl.Converged }

// Rank is a node's place among the most probable.
type Rank struct {
	Node        int
	Probability float64
	// Certain says that the error bound proves this to be the node's true place.
	Certain bool
}

// Top returns the k most probable nodes, or all if there are fewer. Equal
// probabilities are in node order. A place is certain when the gaps to the places
// above and below it both exceed the error bound.
func (r Result) Top(k int) []Rank {
	k = max(min(k, len(r.Distribution)), 0)
	ranks := leaders(r.Distribution, k+1)
	apart := func(above int) bool {
		return above < 0 || above+1 == len(ranks) || ranks[above].Probability-ranks[above+1].Probability > r.Error
	}
	for i := range ranks[:k] {
		ranks[i].Certain = r.ErrorIsBound && apart(i-1) && apart(i)
	}
	return ranks[:k]
}

// leaders keeps a pool of candidates, and cuts it back whenever it has doubled.
func leaders(x []float64, k int) []Rank {
	var ranks []Rank
	cut := func() {
		slices.SortFunc(ranks, func(a, b Rank) int { return cmp.Or(cmp.Compare(b.Probability, a.Probability), a.Node-b.Node) })
		ranks = ranks[:min(k, len(ranks))]
	}
	toBeat := -1.0
	for node, probability := range x {
		if probability <= toBeat {
			continue
		}
		ranks = append(ranks, Rank{Node: node, Probability: probability})
		if len(ranks) == 2*k {
			cut()
			toBeat = ranks[k-1].Probability
		}
	}
	cut()
	return ranks
}
