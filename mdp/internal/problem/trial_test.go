package problem

import (
	"math"
	"testing"

	"github.com/greenlight/greenlight/blockmodel"
)

// Cash that falls at a steady pace needs ln(1/eps)/pace steps.
func TestOnlyARunFarPastTheLimitIsGivenUp(t *testing.T) {
	const eps = 1e-10
	for needed, want := range map[float64]bool{0.99 * blockmodel.StepLimit: false, 4 * blockmodel.StepLimit: true, math.Inf(1): true} {
		watch, hopeless := paceWatch{eps: eps}, false
		for steps := 1; steps < blockmodel.StepLimit && !hopeless; steps *= 2 {
			hopeless = watch.hopeless(steps, []float64{math.Pow(eps, float64(steps)/needed)})
		}
		if hopeless != want {
			t.Errorf("a run of %v steps: hopeless is %v", needed, hopeless)
		}
	}
}
