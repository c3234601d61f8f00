package problem

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/greenlight/greenlight/internal/testkit/seeded"
)

func TestDecadesIsCloseAndNeverHigh(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64Range(1, 1e16).Draw(t, "x")
		if low := math.Log10(x) - Decades(x); low < -1e-14 || low > 1e-7 {
			t.Fatalf("Decades(%v) is low by %v", x, low)
		}
	})
}
