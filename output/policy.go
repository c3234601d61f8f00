package output

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/greenlight/greenlight/internal/aiming"
	"github.com/greenlight/greenlight/internal/atomicfile"
	"github.com/greenlight/greenlight/internal/powers"
	"github.com/greenlight/greenlight/mdp"
	"github.com/greenlight/greenlight/output/internal/drawing"
	"github.com/greenlight/greenlight/output/internal/slice"
	"github.com/greenlight/greenlight/output/internal/tables"
)

// View names a figure of a policy.
type View string

// The figures of a policy. The map and the value show the table that three blocks have, or
// else a slice of the [mdp.Policy]: the positions of two blocks vary, and the others
// stand as after one step of the schedule. The zoom needs the table.
const (
	// ViewOverview joins the main views.
	ViewOverview View = "overview"
	// ViewMap is the table's action over (z1, z2), with the schedule's trajectory, or the action on the slice.
	ViewMap View = "map"
	// ViewZoom is the map along the turnpike or the steady stretch, or else around the last steps.
	ViewZoom View = "zoom"
	// ViewValue is the table's value over (z1, z2), or the simulated cost on the slice.
	ViewValue View = "value"
	// ViewActions is the action taken at each step.
	ViewActions View = "actions"
	// ViewCost is the schedule's cumulative cost beside that of power iteration.
	ViewCost View = "cost"
	// ViewPositions is each block's position against the cost so far. See [mdp.Policy.Positions].
	ViewPositions View = "positions"
)

// Views lists the figures of a policy.
func Views() []View {
	return []View{ViewOverview, ViewMap, ViewZoom, ViewValue, ViewActions, ViewCost, ViewPositions}
}

// Range is an interval with both its ends, which may be infinite.
type Range struct{ From, To float64 }

// PolicySettings chooses what to show of a policy. Zero values mean defaults.
type PolicySettings struct {
	// View is the figure of a picture; the default is the overview.
	View View
	// Z1 and Z2 set a window, which is cut to the table. In the overview it is
	// the zoom's, and a page opens on it.
	Z1, Z2 *Range
	// Z1Stride and Z2Stride keep only every so many grid points in .csv and .npz.
	Z1Stride, Z2Stride int
	// Step counts the steps before the state that the slice passes through. The default is where half
	// of the cost is spent. Axes are the two blocks that vary, from 0. Either one puts the slice in place of a table.
	Step *int
	Axes *[2]int
	// Title is plain text that replaces the title of a picture or a page.
	Title string
}

// ErrInapplicable is wrapped by the error for a setting that has no meaning for
// the chosen format or view, or for a policy without a map.
var ErrInapplicable = errors.New("does not apply")

// SavePolicy writes a policy to path, whole or not at all. The extension picks
// the form: .png, .svg or .pdf for the picture of [PolicyFigure]; .html for an
// interactive page that needs no network; .csv for a row per grid point, with
// the columns z1, z2, action, value and blocks; .npz for NumPy arrays of the first
// four, where action and value have a row for each z1. A slice has x and y in place of z1 and z2,
// the block that moves as its action, and in CSV the cash of each block. A device or a pipe without
// an extension gets CSV.
func SavePolicy(ctx context.Context, path string, solution *mdp.Solution, settings PolicySettings) error {
	format := atomicfile.Extension(path, ".csv")
	if slices.Contains([]string{".png", ".svg", ".pdf"}, format) {
		figure, err := PolicyFigure(solution, settings)
		if err != nil {
			return err
		}
		return figure.Save(ctx, path)
	}
	if format != ".html" && !isTable(format) {
		return fmt.Errorf("cannot write %s: a policy is shown as .png, .svg, .pdf, .html, .csv or .npz", path)
	}
	s, err := newScene(solution, settings, format)
	if err != nil {
		return err
	}
	switch format {
	case ".csv":
		return atomicfile.Write(ctx, path, s.mapTable().WriteCSV)
	case ".npz":
		return atomicfile.Write(ctx, path, s.mapTable().WriteNPZ)
	}
	return atomicfile.Write(ctx, path, s.writePage)
}

type mapTable interface {
	WriteCSV(io.Writer) error
	WriteNPZ(io.Writer) error
}

func (s *scene) mapTable() mapTable {
	if s.sliced() {
		return tables.Slice{Slice: s.slice()}
	}
	return s.keptPoints()
}

// scene is a solution with all that its pictures, its page and its CSV share.
type scene struct {
	*mdp.Solution
	settings PolicySettings
	stretch  *stretch
	// frame is nil for a model without positions.
	frame *aiming.Frame
	// slice takes seconds, so it is evaluated when first needed.
	slice func() *slice.Slice
	// The rest are set if the map is a table.
	window window
	track  track
	// jumps is set if the direction leaps about, so that the track is not unrolled.
	jumps bool
}

// newScene takes as format ".csv", ".npz", ".html", or anything else for a picture.
func newScene(solution *mdp.Solution, settings PolicySettings, format string) (s *scene, err error) {
	if err := checkSolution(solution); err != nil {
		return nil, err
	}
	s = &scene{Solution: solution, settings: settings, frame: aiming.NewFrame(solution.Model)}
	s.slice = sync.OnceValue(s.newSlice)
	if err := cmp.Or(settings.check(format), s.checkMap(format)); err != nil {
		return nil, err
	}
	if !isTable(format) {
		s.stretch = findStretch(s.Model, s.Best)
	}
	if !s.sliced() {
		s.track, s.jumps = newTrack(s.Best, s.Eps)
		s.window, err = cutWindow(s.Table.Grid(), settings.Z1, settings.Z2)
	}
	return s, err
}

func checkSolution(s *mdp.Solution) error {
	if s == nil || s.Model == nil || !(s.Eps > 0) || (s.Table != nil && s.Model.Blocks() != 3) ||
		len(s.Best.Cash) != len(s.Best.Schedule)+1 || len(s.Power.Cash) != len(s.Power.Schedule)+1 {
		return errors.New("the solution is incomplete; take one from mdp.Solve or policy.Read")
	}
	return nil
}

func isTable(format string) bool { return format == ".csv" || format == ".npz" }

func (s PolicySettings) hasWindow() bool { return s.Z1 != nil || s.Z2 != nil }

func (s PolicySettings) choosesSlice() bool { return s.Step != nil || s.Axes != nil }

func (s PolicySettings) showsMap() bool {
	return s.View != ViewActions && s.View != ViewCost && s.View != ViewPositions
}

func (s PolicySettings) check(format string) error {
	switch {
	case s.View != "" && !slices.Contains(Views(), s.View):
		return fmt.Errorf("unknown view %q; the views are %v", s.View, Views())
	case s.View != "" && (isTable(format) || format == ".html"):
		return fmt.Errorf("a choice of figure %w to %s, only to .png, .svg and .pdf", ErrInapplicable, format)
	case (s.Z1Stride != 0 || s.Z2Stride != 0) && !isTable(format):
		return fmt.Errorf("a stride %w to a picture or a page, only to .csv and .npz", ErrInapplicable)
	case s.Title != "" && isTable(format):
		return fmt.Errorf("a title %w to %s", ErrInapplicable, format)
	case s.Z1Stride < 0 || s.Z2Stride < 0:
		return errors.New("a stride must be positive")
	case s.hasWindow() && !s.showsMap():
		return fmt.Errorf("a window in z1 or z2 %w to the %s figure", ErrInapplicable, s.View)
	case s.choosesSlice() && (!s.showsMap() || s.View == ViewZoom):
		return fmt.Errorf("a slice's step or axes %w to the %s figure", ErrInapplicable, s.View)
	}
	return nil
}

func (s *scene) checkMap(format string) error {
	view, noMap := s.settings.View, s.whyNoSlice()
	reason := cmp.Or(noMap, "this map is a slice of the policy, and not the table of three blocks")
	switch {
	case view == ViewPositions && s.frame == nil:
		return fmt.Errorf("the %s figure %w: this model has no positions", view, ErrInapplicable)
	case !s.sliced():
		return nil
	case s.settings.hasWindow():
		return fmt.Errorf("a window in z1 or z2 %w: %s", ErrInapplicable, reason)
	case s.settings.Z1Stride != 0 || s.settings.Z2Stride != 0:
		return fmt.Errorf("a stride %w: %s", ErrInapplicable, reason)
	case view == ViewZoom || (noMap != "" && (view == ViewMap || view == ViewValue)):
		return fmt.Errorf("the %s figure %w: %s", view, ErrInapplicable, reason)
	case noMap == "":
		return s.checkSlice()
	case s.settings.choosesSlice():
		return fmt.Errorf("a slice's step or axes %w: %s", ErrInapplicable, reason)
	case isTable(format):
		return fmt.Errorf("%s; a replay writes its steps as CSV", reason)
	}
	return nil
}

// hasSlice reports whether the overview and the page show one.
func (s *scene) hasSlice() bool {
	return s.sliced() && s.whyNoSlice() == "" && len(s.Best.Schedule) > 0
}

func (s *scene) title() string {
	return cmp.Or(s.settings.Title, "Block model: "+powers.Raise(s.Model.String())+"; ε = "+drawing.Scientific(s.Eps))
}

// scheduleName calls a schedule optimal only if that is proved.
func (s *scene) scheduleName() string {
	if s.Optimal() {
		return "optimal schedule"
	}
	return "best schedule found"
}
