package ledger

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/greenlight/greenlight/internal/compensated"
)

// Fold pays out the pools to their nodes and removes the total cash that
// rounding has made, which no move could remove. It looks at every node.
// Move calls it as often as precision requires.
func (l *Ledger) Fold() {
	for k, pool := range l.Chain.Pools() {
		direct := l.Direct[pool.First:pool.End]
		if pool.Shares == nil {
			// An error here would repeat at every node, so it is paid out as well.
			each, rest := l.waiting[k].Over(float64(len(direct)))
			for i := range direct {
				direct[i] = (direct[i] + each) + rest
			}
		}
		for i, share := range pool.Shares {
			direct[i] += l.waiting[k].Value() * share
		}
		l.waiting[k], l.Pooled[k] = compensated.Sum{}, 0
	}
	l.Epoch, l.Moved, l.effort = l.Epoch+1, l.Moved[:0], 0
	if l.source != nil {
		return
	}
	if total := compensated.Total(l.Direct); total != 0 {
		excess := total / floats.Norm(l.Direct, 1)
		for node, cash := range l.Direct {
			l.Direct[node] -= excess * math.Abs(cash)
		}
	}
}
