// Package heuristics holds the green-light schedulers of section 6 of
// Avrachenkov, Brown and Litvak, J. Sci. Comput. 93, 18 (2022), for [rlgl.Run].
//
// [RoundRobin], [Random] and [Cycle] ignore the cash. [MaxCash], [Proportional]
// and [Theta] prefer nodes with much of it, of either sign, and usually need
// fewer passes. [Greedy] looks one step ahead, at a high price, and may stall.
//
// A scheduler remembers where it is, so make a new one for each run.
package heuristics
