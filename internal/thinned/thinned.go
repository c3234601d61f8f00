// Package thinned keeps evenly spaced points of a run whose length is not known in advance. It touches nothing else.
package thinned

// List holds every point until it has Most, and then every second, every fourth, and so on.
type List[Point any] struct {
	Points        []Point
	offered, skip int
}

// Most is enough points for a curve in print.
const Most = 1000

// Offer calls measure only if the point is kept.
func (l *List[Point]) Offer(measure func() Point) {
	if len(l.Points) == Most {
		for k := range Most / 2 {
			l.Points[k] = l.Points[2*k]
		}
		l.Points, l.skip = l.Points[:Most/2], 2*l.skip+1
	}
	if l.offered%(l.skip+1) == 0 {
		l.Points = append(l.Points, measure())
	}
	l.offered++
}
