package mdp

import (
	"github.com/greenlight/greenlight/blockmodel"
	"github.com/greenlight/greenlight/internal/aiming"
	"github.com/greenlight/greenlight/mdp/internal/beam"
	"github.com/greenlight/greenlight/mdp/internal/bound/cones"
	"github.com/greenlight/greenlight/mdp/internal/continuous"
	"github.com/greenlight/greenlight/mdp/internal/problem"
	"github.com/greenlight/greenlight/mdp/internal/search"
)

// solver is a search with what its stages keep from pass to pass.
type solver struct {
	*search.State
	// frame is nil for a model without positions, and table for one without a table.
	frame *aiming.Frame
	table *Table
	// tableWidth is that of the first beam that the table guides.
	tableWidth int
	// boundsOnly leaves out the stages that only seek a cheaper schedule.
	boundsOnly bool

	plans *continuous.Multistart
	beams *beam.Restarts
	cones *cones.Bound
}

func newSolver(model *blockmodel.Model, eps float64, settings Settings) *solver {
	// So narrow a beam finds the optimum where steps are large.
	const narrow = 100
	limits := search.Limits{Budget: settings.Budget, Gap: settings.Gap, Workers: settings.Workers, Seed: settings.Seed}
	s := &solver{State: search.New(problem.New(model, eps), limits), frame: aiming.NewFrame(model), tableWidth: narrow}
	s.cones = cones.New(s.State)
	s.plans, s.beams = continuous.New(s.State, s.frame), beam.NewRestarts(s.State, s.cones)
	return s
}

func (s *solver) hasTwoBlocks() bool { return s.Blocks == 2 }
func (s *solver) hasTable() bool     { return s.table != nil }
func (s *solver) hasPositions() bool { return s.frame != nil }

// hasFewActions reports whether a search can try every set of blocks at each step.
func (s *solver) hasFewActions() bool { return s.Blocks <= 12 }

// short reports whether exact search has a chance. Beyond so many steps the near
// ties are countless, and the grid bound loses more by rounding than the cones do.
func (s *solver) short() bool { return len(s.Best.Schedule) <= 400 }

func (s *solver) suitsGrid() bool { return s.Blocks == 3 && s.short() }

// boundIsFinal reports that no stage can raise the bound any further.
func (s *solver) boundIsFinal() bool { return s.cones.Bounds() && s.cones.Closed() && !s.short() }

// The weights of the stages. On the models of bench/search, a stage of minor weight has made nearly all
// its gains within the default budget, while one of major weight would still gain from more.
const minorWeight, middleWeight, majorWeight = 0.1, 0.3, 1

func weightIf(applies bool, weight float64) float64 {
	if applies {
		return weight
	}
	return 0
}

// searchWeight is that of a stage that seeks a cheaper schedule. A table leaves little for any to find.
func (s *solver) searchWeight(suits bool) float64 {
	if suits && !s.hasTable() {
		return weightIf(!s.boundsOnly, majorWeight)
	}
	return weightIf(!s.boundsOnly, middleWeight)
}

// Plans suit long schedules of small steps, and beams the short ones in which luck counts.
func (s *solver) plansWeight() float64 {
	if s.hasTable() || (s.Blocks <= 4 && s.short()) {
		return weightIf(s.hasPositions() && !s.boundsOnly, minorWeight) // so few blocks have few plans
	}
	return weightIf(s.hasPositions(), s.searchWeight(!s.short()))
}

func (s *solver) beamsWeight() float64 { return s.searchWeight(s.short()) }

func (s *solver) tableBeamWeight() float64 {
	return weightIf(s.hasTable(), s.searchWeight(false))
}

// conesWeight is large where nothing else can prove a three-block schedule, and small where the cones only guide the beams.
func (s *solver) conesWeight() float64 {
	if s.cones.Bounds() {
		return majorWeight + weightIf(s.Blocks == 3 && !s.short(), majorWeight)
	}
	return weightIf(!s.cones.Closed() && !s.boundsOnly && s.short(), minorWeight)
}

func (s *solver) coneProofWeight() float64 {
	return weightIf(s.cones.Bounds() && s.short(), minorWeight)
}
func (s *solver) gridProofWeight() float64 { return weightIf(s.suitsGrid(), majorWeight) }
