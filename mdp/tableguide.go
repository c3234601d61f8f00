package mdp

import "github.com/greenlight/greenlight/blockmodel"

// tableGuide is the guide of three blocks.
type tableGuide struct {
	*problem
	table *Table
}

func (g tableGuide) estimate(cash []float64, norm float64) float64 {
	if norm <= g.eps {
		return 0
	}
	return g.table.valueAt(g.height(norm), direction(cash, norm))
}

// Near the turnpike a small change of z2 matters, so only near twins share a cell.
func (g tableGuide) cell(cash []float64) uint64 {
	const cellsPerUnit = 1e9
	return uint64(int64(direction(cash, blockmodel.Norm(cash)+g.eps/cellsPerUnit) * cellsPerUnit))
}
