package grid

import "math"

// Shape divides a number of cells into rows and columns, for a best schedule of so
// many steps. Each step loses up to a row and a column, and near a turnpike the columns matter most.
func Shape(cells float64, steps int, onTurnpike bool) (rows, columns int) {
	// These are the rows per column, for each step.
	const tall, broad = 1.0 / 10, 1.0 / 120
	// Past these, more of one kind only takes cells from the other.
	const maxRowsPerStep, minColumns, maxColumns = 200, 64, 40_000
	shape := tall
	if onTurnpike {
		shape = broad
	}
	height := min(max(math.Sqrt(cells*float64(steps)*shape), cells/maxColumns), maxRowsPerStep*float64(steps), cells/minColumns)
	return int(height), min(int(cells/height)/4*4, maxColumns)
}
