package steer

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// audit judges whether the policy still pays. Its yardstick is Theta, whose cost it takes from power iteration's on the model.
type audit struct {
	// pass is the cost of one, and relaxation the steps in which power iteration shrinks the block totals by a factor of e.
	pass, relaxation, eps float64
	// The period under review began at this cost, norm and value of the policy. norm is 0 before the first.
	cost, norm, value float64
}

const (
	// thetaGain is how many steps of power iteration a pass of Theta is worth. It is about 2 on clustered graphs,
	// and erring high makes the policy give way sooner.
	thetaGain = 2.5
	// leastSaving is what the policy must save on the model, against power iteration, to pay for its cleaning.
	leastSaving = 1.2
)

func (f *Fitted) newAudit(eps float64) audit {
	return audit{pass: floats.Sum(f.partition.Costs), relaxation: f.relaxation, eps: eps}
}

func (a *audit) powerCost(norm float64) float64 {
	return a.pass * a.relaxation * max(0, math.Log(norm/a.eps))
}

// verdict says why Theta should take over, or returns "". value is infinite until the policy has decided.
func (a *audit) verdict(cost, norm, value float64) string {
	// A review takes this share of what Theta still needs, or so many passes. That is what a policy that fails can waste.
	const share, leastPasses = 0.08, 10
	if a.norm == 0 {
		a.cost, a.norm, a.value = cost, norm, value
	}
	if math.IsInf(a.value, 1) && !math.IsInf(value, 1) {
		a.cost, a.norm, a.value = cost, norm, value
		if leastSaving*value > a.powerCost(norm) {
			return "its model promises no saving from this start"
		}
	}
	spent, theta := cost-a.cost, a.powerCost(norm)/thetaGain
	if spent < max(share*theta, leastPasses*a.pass) {
		return ""
	}
	// While the dear blocks are on their way the cash hardly falls, so progress shows only in the value.
	keepsUp := a.powerCost(a.norm)/thetaGain-theta >= spent
	staysAhead := !math.IsInf(a.value, 1) && value*spent < theta*(a.value-value)
	a.cost, a.norm, a.value = cost, norm, value
	switch {
	case keepsUp || staysAhead:
		return ""
	case norm <= a.eps:
		return "the cash was already within the policy's eps"
	}
	return "at its pace it would have cost more than theta"
}
