// Package compensated adds floating-point numbers and keeps the rounding errors,
// so that a sum of millions of terms is as accurate as a single addition.
package compensated

import "math"

// Sum is a running sum. The zero value is zero.
type Sum struct{ high, low float64 }

// Add adds x, by Knuth's two-sum.
func (s *Sum) Add(x float64) {
	x = float64(x) // keeps a caller's product from being fused into the additions
	total := s.high + x
	taken := total - s.high
	s.low += (s.high - (total - taken)) + (x - taken)
	s.high = total
}

// Value returns the sum, rounded once.
func (s Sum) Value() float64 { return s.high + s.low }

// Over returns the sum divided by n, as a rounded quotient and what rounding left out.
func (s Sum) Over(n float64) (quotient, rest float64) {
	quotient = s.Value() / n
	return quotient, (math.FMA(-quotient, n, s.high) + s.low) / n
}

// Total returns the sum of values.
func Total(values []float64) float64 {
	var sum Sum
	for _, x := range values {
		sum.Add(x)
	}
	return sum.Value()
}
