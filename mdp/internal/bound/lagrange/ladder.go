package lagrange

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
)

// Result bounds the paths of a graph that cost less than a ceiling.
type Result struct {
	// Bound holds for every path, and is at most the ceiling.
	Bound float64
	// Through bounds the paths that visit each cell, and Critical names the rung that gave it.
	Through  []float64
	Critical []uint8
	Rungs    []Rung
	// Holding marks the cells that held the multiplier down by a move that stays in them.
	Holding []bool
	// Work counts edges looked at, with more for those met in no order.
	Work int64
}

// Rung covers the paths that visit a cell set aside on it, and none set aside earlier.
type Rung struct {
	Multiplier, Bound float64
	// Such a path from a cell costs at least Multiplier·height + Values[cell].
	Values []float32
}

// ladder is the state of a climb.
type ladder struct {
	*policy
	inflows func() inflows
	ceiling float64
	workers int
	result  Result
	// least bounds the paths through each cell that have kept to the live cells.
	least []float64
	// The distances, in reduced costs, from the start, to the cells being set aside, and from the start by way of them.
	from, to, after []float64
	queues          [2]heap
	// short is the last cheapest path that fell short of the height.
	short   path
	retries int
}

// maxRungs is several times what any model tried has needed.
const maxRungs = 60

// Climb bounds the paths of g. It fails if ctx ends, or if no multiplier can be certified.
func Climb(ctx context.Context, g *Graph, ceiling float64, workers int) (Result, bool) {
	floats := func() []float64 { return make([]float64, g.Cells()) }
	l := &ladder{policy: newPolicy(g), inflows: sync.OnceValue(g.inflows), ceiling: ceiling, workers: workers, least: floats(), from: floats(), to: floats(), after: floats()}
	l.result = Result{Bound: ceiling, Through: slices.Repeat([]float64{ceiling}, g.Cells()), Critical: make([]uint8, g.Cells()), Holding: make([]bool, g.Cells())}
	// Each cell keeps its best bound over all multipliers, so these must not lie too far apart.
	stride := ceiling / max(1, g.Height+g.Rest[g.Starts[0]]) / 3
	potential, limit := floats(), stride
	for rung := 0; ; rung++ {
		if !l.solve(ctx, limit) {
			return l.finish(), false
		}
		c, valid := l.certify(potential, ceiling)
		if !valid {
			return l.finish(), false
		}
		start, base := l.measure(c)
		var threshold float64
		threshold, limit = l.decide(rung, start, l.multiplier+max(stride, l.multiplier/2))
		// Further rungs could gain little once the start is halfway to being set aside.
		if l.leastAtStart() >= min(threshold, (l.result.Bound+threshold)/2) || rung == maxRungs {
			l.setAside(c, base, math.Inf(-1))
			return l.finish(), true
		}
		l.setAside(c, base, threshold)
	}
}

func (l *ladder) finish() Result {
	// A cell taken from a heap has its edges all over the memory.
	const scattered = 4
	l.result.Work = (l.swept + scattered*(l.queues[0].popped+l.queues[1].popped)) * int64(len(l.Targets)/l.Cells()+1)
	return l.result
}

func (l *ladder) leastAtStart() float64 {
	least := l.ceiling
	for _, cell := range l.Starts {
		if l.isLive(cell) {
			least = min(least, l.least[cell])
		}
	}
	return least
}

// measure raises least by the certificate. It returns the best start, and the bound there.
func (l *ladder) measure(c certificate) (start int32, base float64) {
	start = slices.MinFunc(l.Starts, func(a, b int32) int { return cmp.Compare(c.potential[a], c.potential[b]) })
	earned := float64(c.multiplier * l.Height)
	base = earned + c.potential[start] - rounding*(math.Abs(earned)+math.Abs(c.potential[start])+l.ceiling)
	room := max(0, l.ceiling-base)
	for _, cell := range l.live {
		l.from[cell] = room
	}
	for _, cell := range l.Starts {
		if handicap := c.potential[cell] - c.potential[start]; handicap < l.from[cell] {
			l.from[cell] = handicap
			l.queues[0].push(handicap, cell)
		}
	}
	c.forward(l.from, &l.queues[0])
	for _, cell := range l.live {
		l.least[cell] = max(l.least[cell], l.total(base, l.from[cell]))
	}
	return start, base
}

// total adds a distance to the bound at the start, up to the ceiling.
func (l *ladder) total(base, distance float64) float64 {
	if distance >= l.ceiling-base {
		return l.ceiling
	}
	return base + distance
}

// decide returns the bound from which cells are set aside, and the next multiplier to
// try. Any answer is sound. What keeps a higher multiplier from helping is a cycle,
// or a path that takes off the whole height, so that has to go.
func (l *ladder) decide(rung int, start int32, higher float64) (threshold, limit float64) {
	obstacle, limit, best := l.cycle, higher, l.follow(start)
	overshoots := best.decades >= l.Height
	if overshoots {
		obstacle, limit = best.cells, l.multiplier
	} else {
		l.short = best
	}
	if obstacle == nil {
		return l.ceiling, limit
	}
	bound := l.least[start]
	for _, cell := range obstacle {
		bound = max(bound, l.least[cell])
	}
	// Before an overshoot lowers the result, try the multiplier at which the two paths tie.
	const maxRetries = 2
	tie := (best.cost - l.short.cost) / (best.decades - l.short.decades)
	if overshoots && bound < l.result.Bound && l.retries < maxRetries && tie > 0 && tie < l.multiplier*(1-10*tolerance) {
		l.retries++
		return l.ceiling, tie
	}
	l.retries = 0
	if !overshoots {
		bound = l.withHolders(bound)
	}
	if bound >= l.ceiling {
		return l.ceiling, limit
	}
	// Going below the obstacle's bound takes its near twins along. That is free
	// down to the result so far, and beyond it the toll grows with the rungs spent.
	const firstToll, tollGrowth = 0.002, 1.3
	toll := (l.ceiling - bound) * firstToll * math.Pow(tollGrowth, float64(rung))
	return bound - max((bound-l.result.Bound)/2, toll), limit
}

// withHolders lowers a cycle's bound to that of any cell that a move can stay in at
// nearly the same rate. Round a turnpike they are many, and would take a rung each.
func (l *ladder) withHolders(bound float64) float64 {
	const nearly = 1.01
	for _, cell := range l.live {
		for action, cost := range l.Costs {
			move := int(cell)*len(l.Costs) + action
			if cost <= nearly*l.multiplier*float64(l.Drops[move]) && l.least[cell] < l.ceiling && slices.Contains(l.targets(move), cell) {
				bound, l.result.Holding[cell] = min(bound, l.least[cell]), true
			}
		}
	}
	return bound
}

// setAside makes a rung of the live cells whose bound has reached the threshold.
func (l *ladder) setAside(c certificate, base, threshold float64) {
	room, last := max(0, l.ceiling-base), math.IsInf(threshold, -1)
	rung := Rung{Multiplier: c.multiplier, Bound: l.ceiling, Values: slices.Repeat([]float32{float32(math.Inf(1))}, l.Cells())}
	for _, cell := range l.live {
		l.to[cell], l.after[cell] = room, room
		if l.least[cell] < threshold {
			continue
		}
		l.to[cell], l.after[cell] = 0, l.from[cell]
		rung.Bound = min(rung.Bound, l.least[cell])
		if !last {
			l.queues[0].push(0, cell)
		}
		if !last && l.from[cell] < room {
			l.queues[1].push(l.from[cell], cell)
		}
	}
	if last {
		rung.Bound = l.leastAtStart()
	}
	var both sync.WaitGroup
	both.Go(func() { c.forward(l.after, &l.queues[1]) })
	if l.workers == 1 {
		both.Wait()
	}
	c.backward(l.to, &l.queues[0], l.inflows())
	both.Wait()
	for _, cell := range l.live {
		through := max(rung.Bound, l.least[cell], l.total(base, min(l.from[cell]+l.to[cell], l.after[cell])))
		if through < l.result.Through[cell] {
			l.result.Through[cell], l.result.Critical[cell] = through, uint8(len(l.result.Rungs))
		}
		rung.Values[cell] = -RoundUp(-(c.potential[cell] + l.to[cell]))
	}
	l.result.Bound = min(l.result.Bound, rung.Bound)
	l.result.Rungs = append(l.result.Rungs, rung)
	l.remove(func(cell int32) bool { return l.least[cell] >= threshold })
}
