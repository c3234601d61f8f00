package steer

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/steer/internal/census"
)

// Mixing compares how fast a chain mixes within its blocks and between them. Both are estimates, in steps.
type Mixing struct {
	// Within is how long cash that sums to zero in each block takes to shrink by a factor of e.
	Within float64 `json:"within"`
	// Between is how long the walk stays in a block, in the mean. It is 0 for a single block.
	Between float64 `json:"between"`
}

// misfit says why the blocks do not describe the chain, or returns "".
func (f *Fitted) misfit() string {
	// On the graphs tried the policy pays from a ratio of 3 on, and is erratic at 0.3.
	const leastRatio = 2
	switch {
	case f.Model.Blocks() == 1:
		return "the chain has no blocks that it leaves slowly"
	case f.Mixing.Between < leastRatio*f.Mixing.Within:
		return fmt.Sprintf("the walk leaves a block every %.3g steps, and takes %.3g to mix within one", f.Mixing.Between, f.Mixing.Within)
	}
	return ""
}

// Doubt says why the policy cannot be expected to pay on the way to eps, or returns "" if it can.
func (f *Fitted) Doubt(eps float64) string {
	if reason := f.misfit(); reason != "" {
		return reason
	}
	p, start := newPilot(f.Model, eps), f.Model.Start()
	if p == nil {
		return noPositions
	}
	a := f.newAudit(eps)
	if _, value, _ := p.stored.Decide(start); leastSaving*value >= a.powerCost(blockmodel.Norm(start)) {
		return "its model promises no saving, as when two blocks are alike"
	}
	return ""
}

const noPositions = "the blocks' probabilities are too far apart for float64"

func meanStay(t *census.Traffic) (steps float64) {
	crossing := 0.0
	for block, row := range t.Transition() {
		row[block] = 0
		crossing += t.Moved[block] * floats.Sum(row)
	}
	if crossing == 0 {
		return 0
	}
	return floats.Sum(t.Moved) / crossing
}

// relaxationTime is that of the model's slowest mode.
func relaxationTime(model *blockmodel.Model) (steps float64) {
	var eigen mat.Eigen
	if n := model.Blocks(); !eigen.Factorize(mat.NewDense(n, n, slices.Concat(model.Transition()...)), mat.EigenNone) || n == 1 {
		return 0
	}
	var gaps []float64
	for _, value := range eigen.Values(nil) {
		gaps = append(gaps, 1-real(value))
	}
	slices.Sort(gaps)
	return 1 / max(gaps[1], smallestGap)
}

// A smaller gap is lost in the rounding of its eigenvalue.
const smallestGap = 1e-15

// mixingWithin is the power method on random cash, from which each step takes the block totals away.
func mixingWithin(ctx context.Context, c *chain.Chain, p *census.Partition, x []float64) (steps float64, passes int) {
	// After such a fall even a slow mode of a few nodes in a million has come to the fore.
	const enoughFall, mostPasses, lastPasses = 1e-7, 100, 4
	random, cash, scratch := rand.New(rand.NewPCG(1, 2)), make([]float64, len(x)), make([]float64, len(x))
	for node, mass := range x {
		cash[node] = mass * random.NormFloat64()
	}
	norms := []float64{withoutTotals(cash, p, x)}
	for ; passes < mostPasses && norms[passes] > enoughFall*norms[0] && ctx.Err() == nil; passes++ {
		lazyStep(c, cash, scratch)
		norms = append(norms, withoutTotals(cash, p, x))
	}
	span := min(passes, lastPasses)
	if span == 0 {
		return 0, passes // each block is a single node
	}
	factor := math.Pow(norms[passes]/norms[passes-span], 1/float64(span))
	return (1 - laziness) / max(1-factor, smallestGap), passes
}

// withoutTotals takes each block's total off its nodes in proportion to x, and returns the L1 norm that is left.
func withoutTotals(cash []float64, p *census.Partition, x []float64) float64 {
	totals, masses := make([]float64, len(p.Members)), make([]float64, len(p.Members))
	for node, block := range p.Labels {
		totals[block] += cash[node]
		masses[block] += x[node]
	}
	for node, block := range p.Labels {
		cash[node] -= totals[block] * (x[node] / masses[block])
	}
	return floats.Norm(cash, 1)
}
