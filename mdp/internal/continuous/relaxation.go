package continuous

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/aiming"
)

// The constants of the optimisation were compared on 66 seeded problems of 4 to 20 blocks. With weaker
// penalties half of the starts end infeasible, and with stronger ones or fewer sweeps they end 5% dearer.
const (
	firstSweeps = 8
	// A cheap block's miss is penalised less, by this power of its weight.
	firstPenalty, penaltyPower, penaltyGrowth = 5, 0.3, 3
	// The multipliers are updated so often, with so many steps of L-BFGS in between.
	updates, stepsPerUpdate = 6, 100
	// mostMiss is the share of the lever's pull by which a feasible plan may miss.
	mostMiss = 0.03
)

func (t task) newRelaxation(lever int, efforts []float64) *relaxation {
	n := len(t.start)
	r := &relaxation{task: t, lever: lever, pace: t.Pace(aiming.Cheapest(lever), true).Cost, efforts: efforts,
		multipliers: make([]float64, n), misses: make([]float64, n)}
	for rank := range n {
		r.penalties = append(r.penalties, firstPenalty*math.Pow(t.dearness(rank), penaltyPower))
	}
	return r
}

// dearness is the share of a known schedule's cost that a unit of effort takes, up to 1.
func (t task) dearness(rank int) float64 { return min(1, t.Weight[rank]/t.scale) }

// randomEfforts are log-normal, and give each block about one unit in all, if a schedule can afford that.
func (t task) randomEfforts(random *rand.Rand) []float64 {
	const blockSpread, sweepSpread = 1, 1.5
	n := len(t.start)
	efforts := make([]float64, n*firstSweeps)
	for rank := range n {
		perSweep := min(1, t.scale/t.Weight[rank]/2) / firstSweeps * math.Exp(blockSpread*random.NormFloat64())
		for k := rank; k < len(efforts); k += n {
			efforts[k] = perSweep * math.Exp(sweepSpread*random.NormFloat64())
		}
	}
	return efforts
}

// optimise reports whether the plan ends feasible. The variables are square roots
// of the efforts, which keeps those positive, scaled so that cheap blocks move more.
func (r *relaxation) optimise(ctx context.Context) (feasible bool) {
	const memory, flat, goodFall = 8, 1e-5, 3
	roots, scales, gradient := slices.Clone(r.efforts), slices.Clone(r.efforts), slices.Clone(r.efforts)
	for k, effort := range r.efforts {
		scales[k] = 1 / math.Sqrt(r.dearness(k%len(r.start)))
		roots[k] = math.Sqrt(effort / scales[k])
	}
	// Minimize asks for a gradient only at the point that it has just evaluated.
	p := optimize.Problem{
		Func: func(roots []float64) float64 {
			for k, root := range roots {
				r.efforts[k] = scales[k] * root * root
			}
			return r.lagrangian(gradient)
		},
		Grad: func(byRoot, roots []float64) {
			for k, root := range roots {
				byRoot[k] = 2 * scales[k] * root * gradient[k]
			}
		},
	}
	miss := math.Inf(1)
	for update := 0; update < updates && ctx.Err() == nil; update++ {
		settings := optimize.Settings{MajorIterations: stepsPerUpdate, FuncEvaluations: 3 * stepsPerUpdate, GradientThreshold: flat}
		// A line search that fails still leaves the best point so far.
		if result, _ := optimize.Minimize(p, roots, &settings, &optimize.LBFGS{Store: memory}); result != nil && result.F < math.Inf(1) {
			roots = result.X
		}
		p.Func(roots)
		before := miss
		miss = floats.Norm(r.misses, math.Inf(1))
		for i, penalty := range r.penalties {
			r.multipliers[i] += penalty * r.misses[i]
		}
		if miss > max(before/goodFall, mostMiss/goodFall) {
			floats.Scale(penaltyGrowth, r.penalties)
		}
	}
	return miss < mostMiss && r.cost < math.Inf(1)
}

// split halves each sweep, so that blocks which move together interleave more finely.
func (r *relaxation) split() {
	const revived = 1e-4 // an effort of exactly zero has no gradient
	var finer []float64
	for sweep := range slices.Chunk(r.efforts, len(r.start)) {
		for rank, effort := range sweep {
			sweep[rank] = effort/2 + revived*min(1, r.scale/r.Weight[rank])
		}
		finer = append(append(finer, sweep...), sweep...)
	}
	r.efforts = finer
}

// rounded returns whole steps. Each block carries what rounding owes it to its next move.
func (r *relaxation) rounded() []aiming.Move {
	const longest = 30 // a greater effort changes no position in float64
	moves, owed := make([]aiming.Move, len(r.efforts)), make([]float64, len(r.start))
	for k, effort := range r.efforts {
		rank := k % len(owed)
		owed[rank] += min(effort, longest) / r.Rate[rank]
		steps := min(max(math.Round(owed[rank]), 0), blockmodel.StepLimit)
		owed[rank] -= steps
		moves[k] = aiming.Move{Rank: rank, Steps: int(steps)}
	}
	return moves
}
