package fast

// level is a chain in a hierarchy, with the way its states merge into the next one's.
type level struct {
	*rates
	group  []int32 // each state's aggregate
	coarse []int32 // each edge's place in the next level, or -1 within an aggregate
	within []float64
	mass   []float64 // of the aggregates
}

// pair groups each state with the neighbour that sends it the most flow. Only
// strong edges join, so that a rare transition stays visible on the next level.
func (r *rates) pair(x []float64) (group []int32, groups int) {
	const strong = 0.5
	group = make([]int32, r.states())
	for state := range group {
		group[state] = -1
	}
	for state := range group {
		if group[state] >= 0 {
			continue
		}
		sources, values := r.into(state)
		best, bestFree := int32(state), int32(state)
		most, mostFree := -1.0, -1.0
		for k, from := range sources {
			flow := x[from] * values[k]
			if flow > most {
				best, most = from, flow
			}
			if flow > mostFree && group[from] < 0 {
				bestFree, mostFree = from, flow
			}
		}
		if mostFree >= strong*most {
			group[state], group[bestFree] = int32(groups), int32(groups)
			groups++
		} else {
			group[state] = group[best]
		}
	}
	return group, groups
}

// merge returns r as a level with the given aggregates, and the chain of those aggregates at x.
func (r *rates) merge(group []int32, groups int, x []float64) (*level, *rates) {
	l := &level{rates: r, group: group, coarse: make([]int32, r.edges()), within: make([]float64, r.states()), mass: make([]float64, groups)}
	members, first := sortByLabel(group, groups)
	builder := newRatesBuilder(groups, r.edges()/2)
	for aggregate := range groups {
		for _, state := range members[first[aggregate]:first[aggregate+1]] {
			for e := r.offsets[state]; e < r.offsets[state+1]; e++ {
				l.coarse[e] = int32(builder.add(group[r.sources[e]], 0))
			}
		}
		builder.nextTarget()
	}
	next := builder.finish()
	l.restrict(x, next)
	return l, next
}

// coarsen merges pairs of pairs.
func (r *rates) coarsen(x []float64) (*level, *rates) {
	group, groups := r.pair(x)
	pairs, paired := r.merge(group, groups, x)
	if groups < 4 {
		return pairs, paired
	}
	outer, groups := paired.pair(pairs.mass)
	for state := range group {
		group[state] = outer[group[state]]
	}
	return r.merge(group, groups, x)
}

// restrict sets the masses of the aggregates, and their rates when each is spread as x is.
func (l *level) restrict(x []float64, next *rates) {
	clear(l.mass)
	for state, aggregate := range l.group {
		l.mass[aggregate] += x[state]
	}
	for state, aggregate := range l.group {
		l.within[state] = x[state] / l.mass[aggregate]
	}
	for e := range next.values {
		next.values[e] = tiny
	}
	for e, at := range l.coarse {
		if at >= 0 {
			next.values[at] += l.within[l.sources[e]] * l.values[e]
		}
	}
	next.sumOut()
}

// prolong spreads the aggregates' masses over their states.
func (l *level) prolong(x []float64) {
	for state, aggregate := range l.group {
		x[state] = max(l.within[state]*l.mass[aggregate], tiny)
	}
}
