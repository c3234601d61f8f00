// Package continuous finds schedules by way of a plan whose steps may be fractions.
// It touches packages aiming, problem and search.
//
// The plan sweeps the blocks several times, and gives each an effort in each sweep:
// the logarithm of the factor by which its gap shrinks. The cost of the efforts, and
// of the decades that the lever must then pay for, is minimised by an augmented
// Lagrangian method, subject to the dear blocks ending at one position. That problem
// has many local minima, so it is solved from many starts. A solution is rounded to whole
// steps, an aiming rule finishes it, and simulated annealing mends what the rounding spoiled.
//
// Such a plan can use one lever to raise some blocks and another to lower the rest, as no single rule does.
package continuous
