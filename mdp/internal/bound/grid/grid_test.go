package grid

import (
	"slices"
	"testing"

	"github.com/greenlight/greenlight/mdp/internal/induction"
)

func TestAnImageOnABorderOfTheGridCountsOnBothSides(t *testing.T) {
	grid := &Bound{rows: 50, columns: 8, rowsPerDecade: 1}
	// z2 = 0 is the border of columns 3 and 4, and the norm falls from 2 by exactly two rows.
	image := []float64{0.01, -0.005, -0.005}
	want := []induction.Move{{From: 3, Drop: 3}, {From: 4, Drop: 3}}
	if got := grid.appendMoves(nil, induction.Move{}, image, image); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	noise := []float64{2e-16, -1e-16, -1e-16}
	if got := grid.appendMoves(nil, induction.Move{}, noise, noise); len(got) != 1 || got[0].Drop != grid.rows {
		t.Errorf("an image that may be zero gives %v, want one move that ends the run", got)
	}
}
