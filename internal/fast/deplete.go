package fast

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// lane is one worker's range of nodes.
type lane struct {
	first, end int
	// purse has an entry for every node: the cash of the lane's own, and for the
	// others what the lane has sent them since the last exchange.
	purse []float64
	moved []float64 // by the lane's nodes in the current step
}

func (l *lane) cash() []float64 { return l.purse[l.first:l.end] }

// openLanes gives each range between borders a lane that holds its part of cash.
func openLanes(lanes []lane, borders []int, cash []float64) []lane {
	for len(lanes) < len(borders)-1 {
		lanes = append(lanes, lane{})
	}
	lanes = lanes[:len(borders)-1]
	for k := range lanes {
		l := &lanes[k]
		l.first, l.end = borders[k], borders[k+1]
		l.purse, l.moved = zeroed(l.purse, len(cash)), zeroed(l.moved, l.end-l.first)
		copy(l.cash(), cash[l.first:l.end])
	}
	return lanes
}

// collect takes in the cash that the other lanes have sent to the nodes of lane k.
func collect(lanes []lane, k int) {
	own := &lanes[k]
	for other := range lanes {
		if other != k {
			sent := lanes[other].purse[own.first:own.end]
			floats.Add(own.cash(), sent)
			clear(sent)
		}
	}
}

// depleter drives the cash of blocks to zero. It keeps its memory from one block to the next.
type depleter struct {
	lanes  []lane
	trails [maxLanes]trail
	tally  [maxLanes]tally
}

// tally is what the lanes add up after a sweep.
type tally struct {
	products
	edges        int
	norm, signed float64 // of the cash
	flow         float64
}

// deplete moves cash, adding what is moved to flow, until the cash is at most
// tol times the flow. It reports false if it stalls or runs out of budget first.
func (d *depleter) deplete(b *block, cash, flow []float64, tol float64, stallSweeps int, work *budget) bool {
	d.lanes = openLanes(d.lanes, b.borders, cash)
	for k := range d.lanes {
		d.trails[k].restart(d.lanes[k].cash())
	}
	var mixer anderson
	var weights [depth]float64
	milestone, deadline := math.Inf(1), stallSweeps
	for sweeps := 0; sweeps < deadline && work.affords(b.edges); sweeps++ {
		t := d.step(b, flow, &weights)
		work.spend(t.edges)
		// Cash that does not sum to zero also upsets the normalisation.
		left := (t.norm + math.Abs(t.signed)) / math.Abs(t.flow)
		if left <= tol {
			return true
		}
		if left < milestone {
			milestone, deadline = left/10, sweeps+1+stallSweeps
		}
		work.report("solving", left, tol)
		weights = mixer.weights(&t.products)
	}
	return false
}

// step mixes the past steps by weights, sweeps once and exchanges the cash.
func (d *depleter) step(b *block, flow []float64, weights *[depth]float64) (all tally) {
	together(len(d.lanes), func(k int) {
		l, past := &d.lanes[k], &d.trails[k]
		clear(l.moved)
		past.takeBack(l.moved, &past.moves, weights)
		past.takeBack(l.cash(), &past.changes, weights)
		d.tally[k].edges = b.sweep(l.purse, l.moved, l.first, 0)
	})
	together(len(d.lanes), func(k int) {
		l, t := &d.lanes[k], &d.tally[k]
		collect(d.lanes, k)
		floats.Add(flow[l.first:l.end], l.moved)
		t.products = d.trails[k].record(l.moved, l.cash())
		t.norm, t.signed, t.flow = floats.Norm(l.cash(), 1), floats.Sum(l.cash()), floats.Sum(flow[l.first:l.end])
	})
	for k := range d.lanes {
		t := &d.tally[k]
		all.add(&t.products)
		all.edges += t.edges
		all.norm += t.norm
		all.signed += t.signed
		all.flow += t.flow
	}
	return all
}
