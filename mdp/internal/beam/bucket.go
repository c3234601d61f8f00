package beam

import (
	"math"
	"math/bits"
)

// candidate is a state that a beam may go on from.
type candidate struct {
	score, cost float64
	cell        uint64
	trailStep
}

// bucket keeps the candidates of lowest score, one to a cell if it has slots.
type bucket struct {
	width, blocks int
	candidates    []candidate
	cash          []float64
	// slots is a hash table from cell to candidate, counted from 1.
	slots []int32
	// cutoff is the score that a newcomer must beat.
	cutoff float64
	scores []float64
}

func newBucket(width, blocks int, byCell bool) *bucket {
	k := &bucket{width: width, blocks: blocks, cutoff: math.Inf(1)}
	if byCell {
		k.slots = make([]int32, 4<<bits.Len(uint(width)))
	}
	return k
}

func (k *bucket) empty() {
	k.candidates, k.cash, k.cutoff = k.candidates[:0], k.cash[:0], math.Inf(1)
	clear(k.slots)
}

func (k *bucket) cashOf(at int) []float64 { return k.cash[at*k.blocks:][:k.blocks] }

func (k *bucket) slot(cell uint64) *int32 {
	for i := int(scramble(cell) >> 40); ; i++ {
		if slot := &k.slots[i&(len(k.slots)-1)]; *slot == 0 || k.candidates[*slot-1].cell == cell {
			return slot
		}
	}
}

// scramble is Fibonacci hashing.
func scramble(x uint64) uint64 { return x * 0x9e3779b97f4a7c15 }

func (k *bucket) add(c candidate, cash []float64) {
	if k.slots != nil {
		slot := k.slot(c.cell)
		if at := int(*slot - 1); at >= 0 {
			if c.score < k.candidates[at].score {
				k.candidates[at] = c
				copy(k.cashOf(at), cash)
			}
			return
		}
		*slot = int32(len(k.candidates) + 1)
	}
	k.candidates, k.cash = append(k.candidates, c), append(k.cash, cash...)
	if len(k.candidates) == 2*k.width {
		k.thin()
	}
}

// thin drops all but the best width candidates.
func (k *bucket) thin() {
	if len(k.candidates) <= k.width {
		return
	}
	k.scores = k.scores[:0]
	for _, c := range k.candidates {
		k.scores = append(k.scores, c.score)
	}
	k.cutoff = selectRank(k.scores, k.width-1)
	ties := 0
	for _, score := range k.scores[:k.width] {
		if score == k.cutoff {
			ties++
		}
	}
	clear(k.slots)
	kept := 0
	for at, c := range k.candidates {
		if c.score == k.cutoff {
			ties--
		}
		if c.score < k.cutoff || (c.score == k.cutoff && ties >= 0) {
			k.candidates[kept] = c
			copy(k.cashOf(kept), k.cashOf(at))
			kept++
			if k.slots != nil {
				*k.slot(c.cell) = int32(kept)
			}
		}
	}
	k.candidates, k.cash = k.candidates[:kept], k.cash[:kept*k.blocks]
}

// selectRank is Hoare's quickselect: it moves the rank+1 least values to the
// front, and returns the greatest of them.
func selectRank(values []float64, rank int) float64 {
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[(low+high)/2], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < rank {
			low = i
		}
		if rank < i {
			high = j
		}
	}
	return values[rank]
}
