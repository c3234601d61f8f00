package steer

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/greenlight/greenlight/heuristics"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/steer/internal/census"
)

// Scheduler is an [rlgl.Scheduler] for one run on the chain that it was fitted to. It
// relies on each node that it names being moved.
type Scheduler struct {
	partition *census.Partition
	// pilot is nil once Theta has taken over.
	pilot    *pilot
	theta    rlgl.Scheduler
	handover *Handover
	audit    audit

	gauge *gauge
	sweep sweep
	// The next decision is due when the cash falls to dueNorm, or the cost passes dueCost.
	dueNorm, dueCost float64
	green            []int
}

// Handover says when and why Theta took over from the policy.
type Handover struct {
	// Passes counts the work until then.
	Passes float64 `json:"passes"`
	Reason string  `json:"reason"`
}

func (h Handover) String() string {
	if h.Passes == 0 {
		return "warning: theta ran in place of the policy, since " + h.Reason
	}
	return fmt.Sprintf("the policy handed over to theta after %.1f passes, since %s", h.Passes, h.Reason)
}

// Scheduler returns one that aims to bring the cash down to eps, as the policy of f.Model says.
// That may be replaced by a stored model of the same blocks.
func (f *Fitted) Scheduler(eps float64) (*Scheduler, error) {
	if f.partition == nil || f.Model == nil || f.Model.Blocks() != len(f.partition.Members) {
		return nil, errors.New("a scheduler needs the result of Fit, with a model of as many blocks")
	}
	if !(eps > 0) {
		return nil, fmt.Errorf("eps is %v: it must be above 0", eps)
	}
	theta, err := heuristics.Theta(1, 1)
	s := &Scheduler{partition: f.partition, pilot: newPilot(f.Model, eps), theta: theta, audit: f.newAudit(eps), dueNorm: math.Inf(1)}
	if reason := f.misfit(); reason != "" || s.pilot == nil {
		s.pilot, s.handover = nil, &Handover{Reason: cmp.Or(reason, noPositions)}
	}
	return s, err
}

// Handover returns nil while the policy steers.
func (s *Scheduler) Handover() *Handover { return s.handover }

// Steering reports that Theta has not taken over. The residual can stand still for hundreds
// of passes while the dear blocks are on their way, and the scheduler judges its own progress.
func (s *Scheduler) Steering() bool { return s.pilot != nil }

// Next returns the next green nodes.
func (s *Scheduler) Next(state *rlgl.State) []int {
	for idle := 0; s.pilot != nil; idle++ {
		if s.green = s.sweep.next(s.green[:0], state); len(s.green) > 0 {
			for _, node := range s.green {
				s.gauge.Add(node, state.Cash(node))
			}
			return s.green
		}
		if idle > 1 {
			s.handOver(state, "it named a block without cash")
		} else {
			s.startSweep(state)
		}
	}
	return s.theta.Next(state)
}

func (s *Scheduler) handOver(state *rlgl.State, reason string) {
	s.pilot, s.handover = nil, &Handover{state.Cost() / s.audit.pass, reason}
}

func (s *Scheduler) startSweep(state *rlgl.State) {
	if s.gauge == nil {
		s.gauge = newGauge(s.partition, state)
	}
	s.gauge.update(state, s.sweep.block)
	block, tooNoisy := s.gauge.noisiest()
	if !tooNoisy && (state.Cost() > s.dueCost || s.gauge.norm() < s.dueNorm) {
		s.decide(state)
	}
	if reason := s.audit.verdict(state.Cost(), s.gauge.norm(), s.pilot.value); reason != "" {
		s.handOver(state, reason)
		return
	}
	if !tooNoisy {
		block = s.pilot.next(s.gauge.Traffic)
	}
	if block != s.sweep.block {
		s.gauge.scan(state, block) // its threshold needs its norm as it is now
	}
	s.gauge.Begin(block)
	s.sweep = newSweep(block, s.partition.Members[block], s.gauge.norms[block])
}

func (s *Scheduler) decide(state *rlgl.State) {
	// The audit needs a fresh value several times in each of its reviews, and a decision takes as long as a few passes of a small graph.
	const fallPerDecision, valuePerDecision, leastPasses = 0.1, 0.02, 3
	s.pilot.decide(s.gauge.Traffic)
	s.dueNorm = fallPerDecision * s.gauge.norm()
	s.dueCost = state.Cost() + max(valuePerDecision*s.pilot.value, leastPasses*s.audit.pass)
}
