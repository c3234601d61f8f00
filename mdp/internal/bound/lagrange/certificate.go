package lagrange

import "math"

// certificate is a multiplier and a potential under which no move and no stop gains.
// Soundness rests on its check alone, and not on how it was found.
type certificate struct {
	*Graph
	multiplier float64
	// potential is infinite in the cells that are left out.
	potential []float64
	// costs are lowered by more than the rounding of any reduced cost.
	costs []float64
}

// rounding is well over the relative error of the few operations that make a reduced cost and add it to a distance.
const rounding = 0x1p-48

// certify turns the policy's values into a certificate, at a multiplier lower by the tolerance.
func (p *policy) certify(potential []float64, ceiling float64) (c certificate, valid bool) {
	c = certificate{Graph: p.Graph, multiplier: p.multiplier * (1 - tolerance), potential: potential}
	largest := 0.0
	copy(potential, p.value)
	for _, cell := range p.live {
		potential[cell] = min(p.value[cell]*(1-tolerance), float64(c.multiplier*p.Rest[cell]))
		largest = max(largest, math.Abs(potential[cell]))
	}
	for _, cost := range p.Costs {
		c.costs = append(c.costs, cost-rounding*(cost+largest+ceiling))
	}
	return c, c.holds(p.live)
}

func (c certificate) holds(live []int32) bool {
	for _, cell := range live {
		for action := range c.costs {
			move := int(cell)*len(c.costs) + action
			leaving := c.weight(move, action) - c.potential[cell]
			for _, target := range c.targets(move) {
				if !(leaving+c.potential[target] >= 0) {
					return false
				}
			}
		}
	}
	return true
}

func (c certificate) weight(move, action int) float64 {
	return c.costs[action] - float64(c.multiplier*float64(c.Drops[move]))
}

// forward lowers each distance to that of the shortest path, in reduced costs,
// from a cell that has one. The queue holds those cells.
func (c certificate) forward(distance []float64, queue *heap) {
	for {
		cell, ok := queue.pop(distance)
		if !ok {
			return
		}
		base := distance[cell] - c.potential[cell]
		for action := range c.costs {
			move := int(cell)*len(c.costs) + action
			leaving := base + c.weight(move, action)
			for _, target := range c.targets(move) {
				if through := max(leaving+c.potential[target], distance[cell]); through < distance[target] {
					distance[target] = through
					queue.push(through, target)
				}
			}
		}
	}
}

// backward is forward against the moves.
func (c certificate) backward(distance []float64, queue *heap, in inflows) {
	actions := uint32(len(c.costs))
	for {
		cell, ok := queue.pop(distance)
		if !ok {
			return
		}
		base := distance[cell] + c.potential[cell]
		for _, move := range in.into(cell) {
			source := uint32(move) / actions
			if distance[source] <= distance[cell] || math.IsInf(c.potential[source], 1) {
				continue
			}
			through := max(base+c.weight(int(move), int(uint32(move)-source*actions))-c.potential[source], distance[cell])
			if through < distance[source] {
				distance[source] = through
				queue.push(through, int32(source))
			}
		}
	}
}
