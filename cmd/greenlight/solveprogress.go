package main

import (
	"fmt"
	"math"
	"sync"
	"time"
)

// searchStatus labels the progress bar of solve with how the search stands.
type searchStatus struct {
	draw func(label string, fraction float64)
	now  func() time.Time

	mutex            sync.Mutex
	cost, lowerBound float64
	began            time.Time
}

func (s *searchStatus) improved(cost, lowerBound float64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.cost, s.lowerBound = cost, lowerBound
}

func (s *searchStatus) progress(stage string, fraction float64) {
	// Before this share of the work, its pace says little.
	const leastFraction = 0.01
	s.mutex.Lock()
	defer s.mutex.Unlock()
	label := stage
	if s.cost > 0 {
		label += fmt.Sprintf(": cost %.10g, gap %.3g%%", s.cost, 100*gap(s.cost, s.lowerBound))
	}
	if stage == "search" && fraction >= leastFraction {
		seconds := s.now().Sub(s.began).Seconds() * (1 - fraction) / fraction
		label += fmt.Sprintf(", %v left", time.Duration(math.Ceil(seconds))*time.Second)
	}
	s.draw(label, fraction)
}
