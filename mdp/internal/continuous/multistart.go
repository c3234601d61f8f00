package continuous

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/aiming"
	"github.com/greenlight/greenlight/internal/parallel"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

const (
	// The jobs of a generation are drawn before any runs, so the number of workers changes nothing.
	generationSize = 8
	eliteSize      = 4
	// A state of a search takes as long as so much work of a simulation.
	workPerState = 25
)

// Multistart improves a search's best schedule by continuous plans, for as long as it is asked to.
type Multistart struct {
	search *search.State
	policy aiming.Policy
	random *rand.Rand
	// elite holds the cheapest plans so far, cheapest first.
	elite []candidate
	spent int64
}

// New returns a Multistart that has no plans yet.
func New(s *search.State, frame *aiming.Frame) *Multistart {
	return &Multistart{search: s, policy: aiming.Policy{Frame: frame, Eps: s.Eps}, random: rand.New(rand.NewPCG(s.Seed, 1))}
}

// Improve runs generations within a budget. Their jobs grow with the work spent, as annealing gains from length.
func (m *Multistart) Improve(ctx context.Context, budget int64) {
	const jobsPerSpent, leastJob = 30, 50_000
	s := m.search
	for end := s.States + budget; s.States < end && !s.Done() && ctx.Err() == nil; {
		before := s.States
		m.generation(ctx, min(max(m.spent/jobsPerSpent, leastJob), (end-s.States)/generationSize+1))
		m.spent += s.States - before
	}
}

// generation seeks new plans with half of its jobs, and anneals the elite with the rest.
func (m *Multistart) generation(ctx context.Context, states int64) {
	s := m.search
	t := task{Policy: m.policy, start: m.policy.Positions(s.Model.Start()), scale: s.Best.Cost}
	jobs := make([]job, generationSize)
	for i := range jobs {
		jobs[i] = job{task: t, elite: m.elite, run: t.NewRun(t.Eps), random: rand.New(rand.NewPCG(m.random.Uint64(), 0))}
	}
	found := make([]candidate, len(jobs))
	parallel.For(len(jobs), s.Workers, func(i int) {
		if i < min(eliteSize, len(m.elite)) {
			found[i] = jobs[i].polish(ctx, m.elite[i], states)
		} else {
			found[i] = jobs[i].discover(ctx, states)
		}
	})
	for _, j := range jobs {
		s.Spend(j.states() + 1)
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
	found = slices.DeleteFunc(found, func(c candidate) bool { return math.IsInf(c.cost, 1) })
	// The exact run may end a last step later than its simulation, so only a new plan is worth it.
	if len(found) > 0 && found[0].cost < s.Best.Cost && (m.elite == nil || found[0].cost < m.elite[0].cost) {
		s.Try(ctx, m.policy.Follow(&found[0].Plan))
		s.Spend(search.ReplayStates * int64(len(s.Best.Schedule)))
	}
	if len(found) > 0 {
		m.elite = found[:min(len(found), eliteSize)]
	}
}

// job is the work of one worker in one generation.
type job struct {
	task
	elite  []candidate
	run    *aiming.Run
	random *rand.Rand
	// optimising is the work on relaxations, in states.
	optimising int64
}

func (j *job) states() int64 { return j.optimising + j.run.Work/workPerState }

// polish anneals a plan further. An estimate tries more openings, and a simulation also finds lucky landings.
func (j *job) polish(ctx context.Context, c candidate, states int64) candidate {
	cost := []costOf{j.run.Simulate, j.run.Estimate}[j.random.IntN(2)]
	if annealed := j.anneal(ctx, c, j.run, cost, states*workPerState, j.random); annealed.cost < c.cost {
		return annealed
	}
	return c
}

// discover optimises starts for one size of lever, and turns the best into whole steps.
func (j *job) discover(ctx context.Context, states int64) candidate {
	// Rounding never gains this much, so a dearer relaxation is not worth it.
	const promising = 1.05
	// At this stride the rule's moves lose about 0.3%, which the policy wins back when it takes over.
	const stride = 0.1
	lever := j.drawLever()
	var best *relaxation
	for j.optimising < states/2+1 && ctx.Err() == nil {
		r := j.newRelaxation(lever, j.drawEfforts())
		if j.optimise(ctx, r) && (best == nil || r.cost < best.cost) {
			best = r
		}
	}
	if best == nil || best.cost > promising*j.scale {
		return candidate{cost: math.Inf(1)}
	}
	c := candidate{efforts: slices.Clone(best.efforts), lever: lever}
	best.split()
	j.optimise(ctx, best)
	c.Opening = best.rounded()
	c.Rule = aiming.Rule{Lever: aiming.Cheapest(lever), Level: aiming.NoLevel, Stride: stride}
	upright, mirrored := c.Plan, c.Plan
	mirrored.Rule.Mirrored = true
	if j.run.Estimate(j.start, mirrored, hopeless*j.scale) < j.run.Estimate(j.start, upright, hopeless*j.scale) {
		c.Plan = mirrored
	}
	c = j.anneal(ctx, c, j.run, j.run.Estimate, states/4*workPerState, j.random)
	return j.anneal(ctx, c, j.run, j.run.Simulate, states/4*workPerState, j.random)
}

func (j *job) optimise(ctx context.Context, r *relaxation) (feasible bool) {
	// An evaluation takes about a state for each two efforts and 25 more, and longer with many blocks.
	const overhead, effortsPerState, blocksOfTwiceTheTime = 25, 2, 64
	r.work = 0
	feasible = r.optimise(ctx)
	evaluations := r.work / int64(len(r.efforts))
	j.optimising += 1 + overhead*evaluations + (r.work+r.work*int64(len(j.start))/blocksOfTwiceTheTime)/effortsPerState
	return feasible
}

// drawLever returns a size next to that of a good plan, or any whose decades a schedule can afford.
func (j *job) drawLever() int {
	n := len(j.start)
	if len(j.elite) > 0 && j.random.IntN(2) == 0 {
		return min(max(j.elite[j.random.IntN(len(j.elite))].lever+j.random.IntN(3)-1, 1), n-1)
	}
	factors := math.Log(blockmodel.Norm(j.Cash(j.start))/j.Eps) - aiming.FirstFactors
	largest := 1
	for largest < n-1 && floats.Sum(j.Weight[:largest+1])*factors < j.scale {
		largest++
	}
	return 1 + j.random.IntN(largest)
}

// drawEfforts returns a random start, or now and then one near a good plan.
func (j *job) drawEfforts() []float64 {
	const nearShare, randomPart = 0.3, 0.2
	efforts := j.randomEfforts(j.random)
	if len(j.elite) > 0 && j.random.Float64() < nearShare {
		floats.AddScaledTo(efforts, j.elite[j.random.IntN(len(j.elite))].efforts, randomPart, efforts)
	}
	return efforts
}
