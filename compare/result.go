package compare

import (
	"github.com/greenlight/greenlight/internal/thinned"
	"github.com/greenlight/greenlight/rlgl"
	"github.com/greenlight/greenlight/steer"
)

// Result is a comparison on a model or on a chain.
type Result struct {
	// Subject says in a few words what the methods ran on.
	Subject string `json:"subject"`
	// PassCost is the cost of one step of power iteration.
	PassCost float64 `json:"pass_cost"`
	// Eps is the cash at which runs on a model stop, and Tol the residual at
	// which runs on a chain do. The other is 0.
	Eps float64 `json:"eps,omitempty"`
	Tol float64 `json:"tol,omitempty"`
	// Optimum is nil unless the best block schedule was sought.
	Optimum *Optimum `json:"optimum,omitempty"`
	// Reference is nil on a model, whose distribution is known to rounding.
	Reference *Reference `json:"reference,omitempty"`
	Methods   []Method   `json:"methods"`
	// Notes say what was found in a chain, such as a period.
	Notes []string `json:"notes,omitempty"`
	// LeftOut lists the default methods that do not suit the input.
	LeftOut []Omission `json:"left_out,omitempty"`
}

// Optimum is the cheapest block schedule found.
type Optimum struct {
	Cost       float64 `json:"cost"`
	LowerBound float64 `json:"lower_bound"`
	// Proved says that no block schedule is cheaper. Only then is its method
	// named "optimal"; otherwise it is "best-found".
	Proved bool `json:"proved"`
}

// Reference describes the solution that errors are measured against.
type Reference struct {
	Method   string  `json:"method"`
	Residual float64 `json:"residual"`
	// Error is its own L1 error, and so the uncertainty of every other error.
	// It is an upper bound if ErrorIsBound, and otherwise an estimate.
	Error        float64 `json:"error"`
	ErrorIsBound bool    `json:"error_is_bound"`
}

// Omission is a method that was not run.
type Omission struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// Method is how one method fared. For a random one it is the run of median
// cost, or else the first that did not converge.
type Method struct {
	Name string `json:"name"`
	// ByBlocks says that it gives the green light to whole blocks of a model.
	ByBlocks  bool        `json:"by_blocks,omitempty"`
	Converged bool        `json:"converged"`
	Status    rlgl.Status `json:"status"`
	// Point is where the run ended.
	Point
	// Ratio is Cost over the Optimum's, or 0 if either is missing or the run did not converge.
	Ratio float64 `json:"ratio,omitempty"`
	// Residual is set on a chain.
	Residual *float64 `json:"residual,omitempty"`
	// Fit is set for the method policy: the work of finding the blocks, which Cost leaves out.
	Fit *steer.Report `json:"fit,omitempty"`
	// Spread is set for a random method whose runs all converged.
	Spread *Spread  `json:"spread,omitempty"`
	Notes  []string `json:"notes,omitempty"`
	// Curve follows the run to its end, in at most about a thousand points.
	Curve []Point `json:"-"`
}

// Point is a moment of a run.
type Point struct {
	Cost float64 `json:"cost"`
	// Passes is Cost over the cost of a pass: the paper's normalised iterations.
	Passes float64 `json:"passes"`
	// Steps and Cash, the L1 norm that is left, are set on a model.
	Steps *int     `json:"steps,omitempty"`
	Cash  *float64 `json:"cash,omitempty"`
	// Error is the L1 distance of the estimate from the stationary distribution.
	// It is nil on a model that gives its own starting cash, which has no estimate.
	Error *float64 `json:"error,omitempty"`
	// Seconds is set on a chain: wall time, with that of forming the estimates on
	// the way, but less that of measuring their errors.
	Seconds *float64 `json:"seconds,omitempty"`
}

// Spread sums up the costs of a random method's runs.
type Spread struct {
	Runs int     `json:"runs"`
	Min  float64 `json:"min"`
	Max  float64 `json:"max"`
	Mean float64 `json:"mean"`
	// Deviation is the sample standard deviation.
	Deviation float64 `json:"deviation"`
}

// The ways in which a run ends, beside those of package rlgl.
const (
	// OutOfSteps means that a block rule reached the longest schedule allowed.
	OutOfSteps rlgl.Status = "out_of_steps"
	// Modified means that the method as published stalled on a chain. The figures
	// are those of the changed form that went on, which the notes describe.
	Modified rlgl.Status = "stalled_and_modified"
)

// curve follows a method's run.
type curve struct{ thinned.List[Point] }

// end returns the method whose run ended at last.
func (c *curve) end(last Point, status rlgl.Status) Method {
	if n := len(c.Points); n > 0 && c.Points[n-1].Cost == last.Cost {
		c.Points = c.Points[:n-1]
	}
	return Method{Converged: status == rlgl.Converged, Status: status, Point: last, Curve: append(c.Points, last)}
}
