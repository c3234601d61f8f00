package blockmodel

import "math"

// Coordinates returns the paper's state for the cash of exactly three blocks:
// z1 = log10(‖cash‖₁/eps), and z2 = y₂ − y₃ for the cash y scaled to norm 2 with
// y₁ ≥ 0. The z2 axis is a circle, on which −2 and 2 are the same state. Zero
// cash has z1 = −Inf and z2 = 0.
func Coordinates(cash []float64, eps float64) (z1, z2 float64) {
	norm := Norm(cash)
	if norm == 0 {
		return math.Inf(-1), 0
	}
	z2 = 2 * (cash[1] - cash[2]) / norm
	if cash[0] < 0 {
		z2 = -z2
	}
	return math.Log10(norm / eps), z2
}

// Direction returns the cash of three blocks that has norm 2 and the given z2 in [−2, 2].
func Direction(z2 float64) []float64 {
	switch {
	case z2 >= 1:
		return []float64{2 - z2, z2 - 1, -1}
	case z2 >= -1:
		return []float64{1, (z2 - 1) / 2, -(z2 + 1) / 2}
	}
	return []float64{2 + z2, -1, -z2 - 1}
}
