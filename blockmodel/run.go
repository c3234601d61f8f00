package blockmodel

// Run is a schedule together with what it does in high-precision arithmetic.
type Run struct {
	Schedule Schedule
	// Cash holds the block totals at the start and after each step.
	Cash [][]float64
	// Cost is that of the schedule, and FinalCash the L1 norm that it leaves.
	Cost, FinalCash float64
	// Converged reports whether FinalCash is at most eps.
	Converged bool
}

// Rule chooses the next action from the cash of each block, or returns 0 to
// stop. A rule may have state, and then serves one run.
type Rule func(cash []float64) Action

// Replay takes the schedule from the starting cash, and stops early if the cash falls to eps.
func (m *Model) Replay(schedule Schedule, eps float64) Run {
	return m.Follow(func([]float64) (action Action) {
		if len(schedule) > 0 {
			action, schedule = schedule[0], schedule[1:]
		}
		return action
	}, eps)
}

// Follow takes the rule's actions from the starting cash until the cash is at
// most eps, the rule stops, or MaxSteps steps are done.
func (m *Model) Follow(rule Rule, eps float64) Run {
	var run Run
	for state := m.exact.NewCash(); ; {
		cash, norm := state.Floats()
		run.Cash, run.FinalCash, run.Converged = append(run.Cash, cash), norm, norm <= eps
		if run.Converged || len(run.Schedule) == MaxSteps {
			break
		}
		action := rule(cash) & m.All()
		if action == 0 {
			break
		}
		run.Schedule = append(run.Schedule, action)
		state.Move(uint64(action))
	}
	run.Cost = m.Cost(run.Schedule...)
	return run
}
