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
	// Models, in place of Sizes, P and Q, lists whole models.
	Models []Model `json:"models,omitempty"`
}

// Points returns the number of combinations.
func (g Grid) Points() int { return (len(g.Models) + len(g.Sizes)*len(g.P)*len(g.Q)) * len(g.Eps) }

// point returns the parameters of the point with that number.
func (g Grid) point(number int) Point {
	model := g.modelOf(number)
	return Point{Number: number, Model: model.Name, Sizes: slices.Clone(model.Spec.Sizes), P: model.Spec.P, Q: model.Spec.Q, Eps: g.Eps[(number-1)%len(g.Eps)]}
}

func (g Grid) modelOf(number int) Model {
	index := (number - 1) / len(g.Eps)
	if len(g.Models) > 0 {
		return g.Models[index]
	}
	q, p, sizes := index%len(g.Q), index/len(g.Q)%len(g.P), index/len(g.Q)/len(g.P)
	return Model{Spec: blockmodel.Spec{Sizes: g.Sizes[sizes], P: g.P[p], Q: g.Q[q]}}
}

// model builds the block model of the point with that number.
func (g Grid) model(number int) (*blockmodel.Model, error) {
	return blockmodel.New(g.modelOf(number).Spec)
}

// checked returns the grid without repeats, once every point is known to be a valid problem.
func (g Grid) checked(ctx context.Context) (Grid, error) {
	if err := g.checkValueCounts(); err != nil {
		return g, err
	}
	g = Grid{distinct(g.Sizes, slices.Equal), distinct(g.P, same), distinct(g.Q, same), distinct(g.Eps, same), distinct(g.Models, sameModel)}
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
		if _, err := g.model(number); err != nil {
			return g, fmt.Errorf("%s: %w", g.point(number).modelText(), err)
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
	if len(g.Models) > 0 {
		if err := cmp.Or(check("models", len(g.Models)), check("eps", len(g.Eps))); err != nil {
			return err
		}
		return g.checkModels()
	}
	return cmp.Or(check("sizes", len(g.Sizes)), check("p", len(g.P)), check("q", len(g.Q)), check("eps", len(g.Eps)))
}

func (g Grid) checkPointCount() error {
	if g.Points() <= MaxPoints {
		return nil
	}
	models := fmt.Sprintf("%d sizes × %d p × %d q", len(g.Sizes), len(g.P), len(g.Q))
	if len(g.Models) > 0 {
		models = fmt.Sprintf("%d models", len(g.Models))
	}
	return fmt.Errorf("the sweep has %d points (%s × %d eps), past the limit of %d", g.Points(), models, len(g.Eps), MaxPoints)
}

func distinct[T float64 | []int | Model](values []T, equal func(a, b T) bool) (kept []T) {
	for _, value := range values {
		if !slices.ContainsFunc(kept, func(other T) bool { return equal(value, other) }) {
			kept = append(kept, value)
		}
	}
	return kept
}

func same[T comparable](a, b T) bool { return a == b }
