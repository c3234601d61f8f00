package sweep

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/greenlight/greenlight/blockmodel"
)

// Limits on a grid.
const (
	// MaxPoints is the most points that a sweep may have.
	MaxPoints = 100_000
	// MaxValues is the most values that one parameter may take.
	MaxValues = 1000
)

var errTooManyValues = fmt.Errorf("it is past the limit of %d values for one parameter", MaxValues)

// Grid gives the values of each parameter. Its points are all combinations,
// numbered from 1 with Sizes changing slowest and Eps fastest. [Run] drops a
// value that is repeated.
type Grid struct {
	Sizes [][]int   `json:"sizes"`
	P     []float64 `json:"p"`
	Q     []float64 `json:"q"`
	Eps   []float64 `json:"eps"`
}

// Points returns the number of combinations.
func (g Grid) Points() int { return len(g.Sizes) * len(g.P) * len(g.Q) * len(g.Eps) }

// point returns the parameters of the point with that number.
func (g Grid) point(number int) Point {
	rest := number - 1
	next := func(values int) (index int) {
		index, rest = rest%values, rest/values
		return index
	}
	eps, q, p, sizes := next(len(g.Eps)), next(len(g.Q)), next(len(g.P)), next(len(g.Sizes))
	return Point{Number: number, Sizes: slices.Clone(g.Sizes[sizes]), P: g.P[p], Q: g.Q[q], Eps: g.Eps[eps]}
}

// checked returns the grid without repeats, once every point is known to be a valid problem.
func (g Grid) checked(ctx context.Context) (Grid, error) {
	if err := g.checkValueCounts(); err != nil {
		return g, err
	}
	g = Grid{distinct(g.Sizes, slices.Equal), distinct(g.P, sameNumber), distinct(g.Q, sameNumber), distinct(g.Eps, sameNumber)}
	for i := range g.P {
		if g.P[i] == 0 {
			g.P[i] = 0 // not −0, which would print
		}
	}
	if err := g.checkPointCount(); err != nil {
		return g, err
	}
	for _, eps := range g.Eps {
		if err := blockmodel.CheckEps(eps); err != nil {
			return g, err
		}
	}
	for number := 1; number <= g.Points() && ctx.Err() == nil; number += len(g.Eps) {
		point := g.point(number)
		if _, err := point.model(); err != nil {
			return g, fmt.Errorf("at sizes %.80s, p %v, q %v: %w", point.SizesText(), point.P, point.Q, err)
		}
	}
	return g, ctx.Err()
}

func (g Grid) checkValueCounts() error {
	check := func(name string, values int) error {
		switch {
		case values == 0:
			return fmt.Errorf("the sweep has no value of %s", name)
		case values > MaxValues:
			return fmt.Errorf("%s: %w", name, errTooManyValues)
		}
		return nil
	}
	return cmp.Or(check("sizes", len(g.Sizes)), check("p", len(g.P)), check("q", len(g.Q)), check("eps", len(g.Eps)))
}

func (g Grid) checkPointCount() error {
	if g.Points() > MaxPoints {
		return fmt.Errorf("the sweep has %d points (%d sizes × %d p × %d q × %d eps), past the limit of %d",
			g.Points(), len(g.Sizes), len(g.P), len(g.Q), len(g.Eps), MaxPoints)
	}
	return nil
}

func distinct[T float64 | []int](values []T, equal func(a, b T) bool) (kept []T) {
	for _, value := range values {
		if !slices.ContainsFunc(kept, func(other T) bool { return equal(value, other) }) {
			kept = append(kept, value)
		}
	}
	return kept
}

func sameNumber(a, b float64) bool { return a == b }
