// Package rlgl is the Red Light Green Light method for the stationary
// distribution of a Markov chain: Algorithm 1 of Avrachenkov, Brown and Litvak,
// J. Sci. Comput. 93, 18 (2022).
//
// Every node holds cash, positive or negative, and the total is zero. At each
// step the nodes with a green light pass all their cash on by the transition
// probabilities, and add what they passed to their history. Cash C and history H
// always satisfy
//
//	C = HP − H,
//
// so as positive and negative cash cancel, H scaled to sum to 1 becomes the
// stationary distribution. All green at every step is power iteration; a better
// choice of green lights cancels the cash with less work.
//
// [NewState] takes step 0. [Run] then follows a [Scheduler] until the residual
// ‖xP − x‖₁ of the estimate x, recomputed from x itself, is within the
// tolerance, and tells a stall or a vanished history from convergence. Package
// heuristics has the published schedulers. To drive the steps yourself, call
// [State.Move].
//
// Cash that jumps into one of the chain's pools (PageRank's restart, a block of a
// mean-field model) waits there as one number, so a move never visits every node.
package rlgl
