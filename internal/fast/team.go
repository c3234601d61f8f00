package fast

import (
	"sort"
	"sync"
)

// limits are the sizes at which the solver changes its method. Tests lower them
// to send small chains down the paths of large ones.
type limits struct {
	laneEdges   int // the fewest edges worth a worker of their own
	denseBlock  int // the most nodes of a PageRank component that is solved densely
	denseCore   int // the most states of a core that is solved densely
	coarsest    int // the most states of the last level of aggregation
	fill        int // the most edges that eliminating one state may add
	stallSweeps int // depletion has stalled if the cash falls less than tenfold in so many sweeps
}

var tuned = limits{laneEdges: 50_000, denseBlock: 24, denseCore: 1000, coarsest: 40, fill: 64, stallSweeps: 60}

// lanes returns how many workers share a sweep. Each needs a vector over all
// nodes, so more than the mean degree would spend longer exchanging than pushing.
func (l limits) lanes(workers, nodes, edges int) int {
	return max(1, min(workers, edges/l.laneEdges, 1+edges/nodes, maxLanes))
}

// maxLanes bounds the memory of the workers' vectors.
const maxLanes = 16

// together runs work(0) to work(workers-1) at once and waits for them.
func together(workers int, work func(worker int)) {
	if workers == 1 {
		work(0)
		return
	}
	var group sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
}

// nodeCost is the time that a sweep spends on a node, in edges.
const nodeCost = 12

// split cuts the rows into ranges of about equal work, and returns their borders.
func split(offsets []uint32, parts int) []int {
	rows := len(offsets) - 1
	work := func(row int) int { return int(offsets[row]) + nodeCost*row }
	borders := make([]int, parts+1)
	for part := range borders {
		borders[part] = sort.Search(rows, func(row int) bool { return work(row)*parts >= work(rows)*part })
	}
	return borders
}
