// Package probability turns a solver's estimate into a distribution.
package probability

import (
	"math"

	"github.com/greenlight/greenlight/internal/compensated"
)

// Clamp sets the entries of x that are not positive and finite to 0, scales the
// rest to sum to 1, and returns x. If nothing is left, x becomes uniform.
func Clamp(x []float64) []float64 {
	for i, value := range x {
		if !(value > 0 && value <= math.MaxFloat64) {
			x[i] = 0
		}
	}
	total := compensated.Total(x)
	for i := range x {
		if total > 0 {
			x[i] /= total
		} else {
			x[i] = 1 / float64(len(x))
		}
	}
	return x
}
