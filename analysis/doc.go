// Package analysis tells, before any run, whether and how fast RLGL converges.
//
// The cash after t steps is the gap between two copies of the chain that follow
// the same green lights, so it vanishes as fast as those copies meet. [Chain]
// measures what decides that: the closed classes and their periods, the second
// eigenvalue, the Dobrushin coefficient, and the matrix of one cycle of green
// lights. From these it evaluates the three rate bounds of Avrachenkov, Brown and
// Litvak (J. Sci. Comput. 93, 18, 2022, sections 3.2 to 3.4). The bounds are
// guarantees, and often far slower than the true rates that stand beside them.
//
// [Model] does the like for a mean-field block model, on its aggregated chain.
package analysis
