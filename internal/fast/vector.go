package fast

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/greenlight/greenlight/internal/compensated"
)

// scatter adds amount times each edge's weight to the sum at its target.
func scatter(sums []compensated.Sum, targets []int32, weights []float64, amount float64) {
	if weights == nil {
		for _, to := range targets {
			sums[to].Add(amount)
		}
		return
	}
	for k, to := range targets {
		sums[to].Add(amount * weights[k])
	}
}

// normalise scales x to sum to 1, and returns the sum that it had.
func normalise(x []float64) float64 {
	mass := compensated.Total(x)
	for i := range x {
		x[i] /= mass
	}
	return mass
}

func uniform(n int) []float64 { return slices.Repeat([]float64{1 / float64(n)}, n) }

// zeroed returns n zeros, in the memory of buffer if that is large enough.
func zeroed[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return make([]T, n)
	}
	clear(buffer[:n])
	return buffer[:n]
}

// shaken returns the start of a twin: x times random factors. Their tail is so
// heavy that they do not average out, so the mass of every set of nodes changes.
func shaken(x []float64) []float64 {
	random := rand.New(rand.NewPCG(1, uint64(len(x))))
	twin := make([]float64, len(x))
	for i, value := range x {
		u := 1 - random.Float64()
		twin[i] = value / (u * math.Sqrt(u))
	}
	normalise(twin)
	return twin
}

// relativeGap returns the largest relative difference between entries of x and y,
// leaving out those too close to underflow to have any digits.
func relativeGap(x, y []float64) float64 {
	gap := 0.0
	for i := range x {
		if size := max(x[i], y[i]); !(size < negligible) {
			gap = max(gap, math.Abs(x[i]-y[i])/size)
		}
	}
	return gap
}

func weightAt(weights []float64, k int) float64 {
	if weights == nil {
		return 1
	}
	return weights[k]
}
