package aiming

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/blockmodel"
)

// Policy is the rollout policy over the aiming rules, for runs that end at Eps.
type Policy struct {
	*Frame
	Eps float64
}

// Decide returns the cheapest rule found from the cash, and the work of finding it.
// The cost is a simulation's, and infinite if no rule ends within the limit on steps.
func (p Policy) Decide(cash []float64) (rule Rule, cost float64, work int64) {
	run := p.NewRun(p.Eps)
	rule, cost = run.bestRule(p.Positions(cash), math.Inf(1))
	return rule, cost, run.Work
}

// Step returns the block that a rule moves next from the cash, and the rule as it stands
// then, without the phases that are over. Its Level still counts from the dearest block's present position.
func (p Policy) Step(cash []float64, rule Rule) (block int, then Rule) {
	run := p.NewRun(p.Eps)
	run.open(p.Positions(cash), Plan{Rule: rule})
	return p.Blocks[run.next().Rank], run.rule
}

// Estimate guesses the cost of following a rule from the cash to the end.
func (p Policy) Estimate(cash []float64, rule Rule) float64 {
	rule.Stride = roughStride
	return p.NewRun(p.Eps).Estimate(p.Positions(cash), Plan{Rule: rule}, math.Inf(1))
}

// Follow returns a rule for one run, which starts with the given plan, or without
// one with the first action of [Policy.Decide].
//
// To decide at every step would take too long, and is not needed: a plan is only
// left for a cheaper one, so no run costs more than its first plan. The rule gives up
// where float64's positions cannot follow the cash.
func (p Policy) Follow(plan *Plan) blockmodel.Rule {
	f := &follower{Policy: p, run: p.NewRun(p.Eps), given: plan}
	return f.next
}

// follower takes the moves of a simulation, and decides again from the true cash now and then.
type follower struct {
	Policy
	run   *Run
	given *Plan
	// ahead holds the moves still to take, and the last phase of their rule.
	ahead Plan
	// expected is the cash that the last step should have left.
	expected []float64
	// The next decision is due when the cash falls to dueNorm, or dueCost more has been spent.
	dueNorm, dueCost float64
	// shortfalls counts the plans that ended with cash left.
	shortfalls int
}

func (f *follower) next(cash []float64) blockmodel.Action {
	// Far more than rounding: something else has moved the cash.
	const surprise = 1e-6
	// Rounding leaves a plan a step or two short. One that falls short again and again
	// has positions too coarse to show the cash, and would take a whole decision for every step.
	const mostShortfalls = 30
	norm := blockmodel.Norm(cash)
	if len(f.ahead.Opening) == 0 {
		f.shortfalls++
	}
	switch {
	case norm <= f.Eps || f.shortfalls > mostShortfalls:
		return 0
	case f.given != nil:
		f.adopt(cash, *f.given)
		f.given = nil
	case len(f.ahead.Opening) == 0 || floats.Distance(cash, f.expected, 1) > surprise*norm+f.Eps/2:
		rule, _ := f.run.bestRule(f.Positions(cash), math.Inf(1))
		f.adopt(cash, Plan{Rule: rule})
	case norm <= f.dueNorm || f.dueCost <= 0:
		f.reconsider(cash)
	}
	return f.step(cash)
}

func (f *follower) reconsider(cash []float64) {
	// After this much work in all, a run keeps to its plan and only corrects for rounding.
	const workPerRun = 3 * workPerDecision
	positions, plan := f.Positions(cash), f.ahead
	if f.run.Work < workPerRun {
		kept := f.run.Simulate(positions, plan, math.Inf(1))
		if rule, cost := f.run.bestRule(positions, kept); cost < kept {
			plan = Plan{Rule: rule}
		}
	}
	f.adopt(cash, plan)
}

// adopt simulates the plan to learn its moves.
func (f *follower) adopt(cash []float64, plan Plan) {
	// These make about a dozen decisions in a run. All but the first together gain some 3% on seeded models.
	const fallPerDecision, costPerDecision = 0.03, 0.3
	positions := f.Positions(cash)
	f.run.recording = true
	f.run.Simulate(positions, plan, math.Inf(1))
	f.run.recording = false
	f.ahead = Plan{slices.Clone(f.run.moves), plan.Rule}
	if len(f.ahead.Opening) == 0 { // the simulation has the cash a last bit below eps
		f.ahead.Opening = []Move{{f.run.release(), 1}}
	}
	f.ahead.Rule.Level, f.ahead.Rule.Lead = NoLevel, 0
	f.dueNorm, f.dueCost = fallPerDecision*blockmodel.Norm(cash), costPerDecision*f.run.cost
}

func (f *follower) step(cash []float64) blockmodel.Action {
	move := &f.ahead.Opening[0]
	rank, block := move.Rank, f.Blocks[move.Rank]
	move.Steps--
	if move.Steps == 0 {
		f.ahead.Opening = f.ahead.Opening[1:]
	}
	f.dueCost -= f.Cost[rank]
	f.expected = append(f.expected[:0], cash...)
	sent := cash[block] * f.Leave[rank]
	f.expected[block] -= sent
	for j, pull := range f.Pull[rank] {
		f.expected[f.Blocks[j]] += float64(sent * pull * f.Flow[j] / f.Flow[rank])
	}
	return blockmodel.Green(block)
}
