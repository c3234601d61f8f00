package lagrange

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/greenlight/greenlight/internal/testkit/seeded"
)

// drawGraph uses whole drops, so that cheapestPaths can count heights.
func drawGraph(t *rapid.T) *Graph {
	cells := rapid.IntRange(1, 8).Draw(t, "cells")
	g := &Graph{Costs: rapid.SliceOfN(rapid.Float64Range(0.5, 50), 1, 3).Draw(t, "costs"), First: []int32{0},
		Starts: []int32{0}, Height: float64(rapid.IntRange(1, 30).Draw(t, "height"))}
	for range cells {
		g.Rest = append(g.Rest, float64(rapid.IntRange(0, 2).Draw(t, "rest")))
		for range g.Costs {
			g.Drops = append(g.Drops, float32(rapid.IntRange(0, 6).Draw(t, "drop")))
			g.Targets = append(g.Targets, rapid.SliceOfN(rapid.Int32Range(0, int32(cells-1)), 1, 2).Draw(t, "targets")...)
			g.First = append(g.First, int32(len(g.Targets)))
		}
	}
	return g
}

// cheapestPaths is the reference: Bellman-Ford on pairs of a cell and the decades
// dropped so far. It returns the least cost to each pair, and from each to the end.
func cheapestPaths(g *Graph) (to, from [][]float64) {
	top := int(g.Height) + 2
	for cell := range g.Cells() {
		to, from = append(to, slices.Repeat([]float64{math.Inf(1)}, top+1)), append(from, slices.Repeat([]float64{math.Inf(1)}, top+1))
		clear(from[cell][int(g.Height+g.Rest[cell]):])
	}
	to[0][0] = 0
	for changed := true; changed; {
		changed = false
		for move, drop := range g.Drops {
			cell, cost := move/len(g.Costs), g.Costs[move%len(g.Costs)]
			for dropped := range top + 1 {
				next := min(top, dropped+int(drop))
				for _, target := range g.targets(move) {
					changed = changed || to[cell][dropped]+cost < to[target][next] || from[target][next]+cost < from[cell][dropped]
					to[target][next] = min(to[target][next], to[cell][dropped]+cost)
					from[cell][dropped] = min(from[cell][dropped], from[target][next]+cost)
				}
			}
		}
	}
	return to, from
}

func TestBoundsHoldForEveryCell(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			g := drawGraph(t)
			to, from := cheapestPaths(g)
			ceiling := min(from[0][0], 1000) * rapid.Float64Range(0.8, 3).Draw(t, "ceiling")
			r, ok := Climb(t.Context(), g, ceiling, 2)
			if !ok || r.Bound > from[0][0] {
				t.Fatalf("the bound is %v (%v), and the cheapest path costs %v", r.Bound, ok, from[0][0])
			}
			for cell := range g.Cells() {
				for dropped, before := range to[cell] {
					rest := math.Inf(1)
					for _, rung := range r.Rungs {
						rest = min(rest, rung.Multiplier*(g.Height-float64(dropped))+float64(rung.Values[cell]))
					}
					if after := from[cell][dropped]; r.Through[cell] > (before+after)*(1+1e-14) || rest > after+1e-12 {
						t.Fatalf("cell %d: bounds %v through it and %v from it, but a path costs %v + %v", cell, r.Through[cell], rest, before, after)
					}
				}
			}
		}
	})
}

// By hand: 100 decades cost 1000 in the first cell, or a toll and then 100 in the second.
func TestTheWayToACheapCycleIsChargedFor(t *testing.T) {
	for toll, want := range map[float64]float64{300: 400, 2000: 1000} {
		g := &Graph{Costs: []float64{10, toll}, Drops: []float32{1, 0, 10, 0}, First: []int32{0, 1, 2, 3, 4}, Targets: []int32{0, 1, 1, 1},
			Rest: []float64{0, 0}, Starts: []int32{0}, Height: 100}
		if r, ok := Climb(t.Context(), g, 1500, 1); !ok || r.Bound > want || r.Bound < 0.995*want {
			t.Errorf("with a toll of %v the bound is %v (%v), want just under %v", toll, r.Bound, ok, want)
		}
	}
}

func TestOnlyTrueValuesAreCertified(t *testing.T) {
	g := &Graph{Costs: []float64{1}, Drops: []float32{2, 0}, First: []int32{0, 1, 2}, Targets: []int32{1, 1}, Rest: []float64{0, 0}}
	// At a multiplier of 1 the move from the first cell gains 1, less the tolerance on its 2 decades.
	border := (1 - 2*(1-tolerance)) / (1 - tolerance)
	for value, want := range map[float64]bool{-1: true, border - 1e-9: true, border: false, -0.9: false} {
		p := newPolicy(g)
		p.multiplier, p.value[0] = 1, value
		if _, valid := p.certify(make([]float64, 2), 10); valid != want {
			t.Errorf("a value of %v is certified: %v, want %v", value, valid, want)
		}
	}
}

func TestRoundUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64Range(-1e9, 1e9).Draw(t, "x")
		if up := RoundUp(x); float64(up) < x || float64(math.Nextafter32(up, -math.MaxFloat32)) >= x {
			t.Fatalf("%v rounds up to %v", x, up)
		}
	})
}
