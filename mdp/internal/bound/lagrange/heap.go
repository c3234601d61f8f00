package lagrange

import (
	"math"
	"math/bits"
)

// heap is a radix heap of cells by distance. No distance may be negative, or
// below the last one popped.
type heap struct {
	buckets [65][]entry
	last    uint64
	popped  int64
}

// The bits of floats that are not negative sort as the floats do.
type entry struct {
	key  uint64
	cell int32
}

func (h *heap) push(distance float64, cell int32) { h.place(entry{math.Float64bits(distance), cell}) }

func (h *heap) place(e entry) {
	bucket := &h.buckets[bits.Len64(e.key^h.last)]
	*bucket = append(*bucket, e)
}

// pop skips the entries whose cell has come nearer since. An emptied heap starts afresh.
func (h *heap) pop(distance []float64) (cell int32, ok bool) {
	for len(h.buckets[0]) > 0 || h.refill() {
		top := len(h.buckets[0]) - 1
		e := h.buckets[0][top]
		h.buckets[0] = h.buckets[0][:top]
		if e.key == math.Float64bits(distance[e.cell]) {
			h.popped++
			return e.cell, true
		}
	}
	h.last = 0
	return 0, false
}

func (h *heap) refill() bool {
	for i, bucket := range h.buckets[:] {
		if len(bucket) == 0 {
			continue
		}
		h.last = math.MaxUint64
		for _, e := range bucket {
			h.last = min(h.last, e.key)
		}
		h.buckets[i] = bucket[:0]
		for _, e := range bucket {
			h.place(e)
		}
		return true
	}
	return false
}
