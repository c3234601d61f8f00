package blockmodel

import (
	"fmt"
	"math"
)

// TwoBlocks holds the closed forms of section 4 of the paper. With two blocks
// each action multiplies the cash by a constant.
type TwoBlocks struct {
	// K is the larger size divided by the smaller.
	K float64 `json:"k"`
	// SecondEigenvalue is the factor of a step of power iteration.
	SecondEigenvalue float64 `json:"second_eigenvalue"`
	// Factors are those of moving the first block alone, and the second alone.
	Factors [2]float64 `json:"factors"`
	// Saving is power iteration's cost per decade over that of the smaller block
	// alone. It tends to K² as K grows and qK/p shrinks. It is 0 where there is no
	// such ratio, because one of the two ends in a single step or never.
	Saving float64 `json:"saving"`
}

// TwoBlocks returns the closed forms, or an error if the model has not two blocks.
func (m *Model) TwoBlocks() (TwoBlocks, error) {
	if m.Blocks() != 2 {
		return TwoBlocks{}, fmt.Errorf("the closed forms need two blocks, and the model has %d", m.Blocks())
	}
	large, small := 0, 1
	if m.spec.Sizes[large] < m.spec.Sizes[small] {
		large, small = small, large
	}
	forms := TwoBlocks{
		K:                float64(m.spec.Sizes[large]) / float64(m.spec.Sizes[small]),
		SecondEigenvalue: m.transition[0][0] - m.transition[1][0],
		Factors:          [2]float64{m.transition[0][0], m.transition[1][1]},
	}
	if alone := costPerDecade(m.costs[small], forms.Factors[small]); alone > 0 {
		forms.Saving = costPerDecade(m.Cost(m.All()), math.Abs(forms.SecondEigenvalue)) / alone
	}
	return forms, nil
}

// costPerDecade is 0 for a factor that does not shrink, or that ends the run at once.
func costPerDecade(cost, factor float64) float64 {
	if factor >= 1 {
		return 0
	}
	return cost / -math.Log10(factor)
}
