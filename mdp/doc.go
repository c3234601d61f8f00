// Package mdp finds the cheapest block schedule of a block model, and proves it
// where it can.
//
// [Solve] starts from the run of the rollout [Policy], which any number of blocks
// has. Three blocks also get a [Table], by value iteration on the grid of (z1, z2).
// Neither is the answer alone: the best trajectory rides a saddle, and owes much to
// steps that happen to land near it. So continuous plans and beam searches on exact
// states improve the schedule, while lower bounds and IDA* narrow the gap until it
// closes or the budget is spent.
//
// Two blocks are solved exactly. From five on the lower bound is loose.
//
// Every schedule is replayed in high precision before it is returned. "Optimal"
// always means among block schedules; one that moves single nodes may cost less.
package mdp
