package fast

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// depth is the number of past steps that Anderson mixing combines.
const depth = 6

// anderson chooses the combination of an iteration's last steps that leaves the
// least residual. The vectors themselves are kept in trails, one for each worker.
type anderson struct {
	gram  [depth][depth]float64 // products of the steps' changes in the residual
	steps int
}

// products are those of the kept changes with the newest change and with the residual.
type products struct{ change, residual [depth]float64 }

func (p *products) add(other *products) {
	floats.Add(p.change[:], other.change[:])
	floats.Add(p.residual[:], other.residual[:])
}

// weights takes in the newest step, and returns how much of each kept step to take back.
func (a *anderson) weights(p *products) (weights [depth]float64) {
	newest := a.steps % depth
	a.steps++
	kept := min(a.steps, depth)
	for j := range kept {
		a.gram[newest][j], a.gram[j][newest] = p.change[j], p.change[j]
	}
	// Gaussian elimination from the newest step to the oldest, leaving out any
	// step that the newer ones all but span.
	const independent = 1e-12
	system, right := a.gram, p.residual
	var pivots [depth]int
	rank := 0
	for age := range kept {
		k := (newest - age + depth) % depth
		for _, j := range pivots[:rank] {
			factor := system[k][j] / system[j][j]
			for column := range kept {
				system[k][column] -= factor * system[j][column]
			}
			right[k] -= factor * right[j]
		}
		if system[k][k] > independent*a.gram[k][k]+math.SmallestNonzeroFloat64 {
			pivots[rank] = k
			rank++
		}
	}
	for rank--; rank >= 0; rank-- {
		k := pivots[rank]
		weights[k] = (right[k] - floats.Dot(system[k][:], weights[:])) / system[k][k]
	}
	return weights
}

// trail holds the last steps of an iteration over a range of entries.
type trail struct {
	moves   [depth][]float64 // each step's change in the iterate
	changes [depth][]float64 // and in the residual
	last    []float64        // the residual after the newest step
	steps   int
}

// chunk is how many entries are worked on at a time, so that they stay in the first-level cache.
const chunk = 512

// restart forgets all steps. The next one starts from the given residual.
func (t *trail) restart(residual []float64) {
	t.last, t.steps = append(t.last[:0], residual...), 0
}

// record keeps a step that changed the iterate by move and left residual.
func (t *trail) record(move, residual []float64) (p products) {
	newest := t.steps % depth
	if t.steps < depth {
		t.moves[newest], t.changes[newest] = zeroed(t.moves[newest], len(move)), zeroed(t.changes[newest], len(move))
	}
	t.steps++
	copy(t.moves[newest], move)
	for first := 0; first < len(residual); first += chunk {
		end := min(first+chunk, len(residual))
		now := residual[first:end]
		change := floats.SubTo(t.changes[newest][first:end], now, t.last[first:end])
		copy(t.last[first:end], now)
		for j := range min(t.steps, depth) {
			p.change[j] += floats.Dot(t.changes[j][first:end], change)
			p.residual[j] += floats.Dot(t.changes[j][first:end], now)
		}
	}
	return p
}

// takeBack subtracts from x the weighted sum of the kept vectors, which are t.moves or t.changes.
func (t *trail) takeBack(x []float64, kept *[depth][]float64, weights *[depth]float64) {
	for first := 0; first < len(x); first += chunk {
		end := min(first+chunk, len(x))
		for j := range min(t.steps, depth) {
			floats.AddScaled(x[first:end], -weights[j], kept[j][first:end])
		}
	}
}
