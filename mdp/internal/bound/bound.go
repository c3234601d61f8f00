// Package bound says what a lower bound is. Each kind has a folder below this one.
// It touches only package problem.
package bound

// Admissible is a bound that never exceeds the cost of finishing a run.
type Admissible interface {
	// At returns the fewest [Units] that it can take to finish from cash of the given norm.
	At(cash []float64, norm float64) int64
}

// HeightMargin is taken off a height in decades, whose rounding is about 1e-15, to keep a bound optimistic.
const HeightMargin = 1e-9
