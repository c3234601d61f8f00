// Package chain holds sparse graphs, and the Markov chains on them.
//
// A [Graph] is just edges, weights and names. Make one with a [Builder], or read
// one with package chainfile. A [Chain] adds the rule of the walk: [Walk] follows
// the edges, [PageRank] also restarts, [Continuous] takes the weights as rates,
// and [MeanField] links every node to every other by blocks.
//
// Jumps that may land anywhere, such as a restart, go through a [Pool] and are
// never stored as edges. So memory stays in proportion to the nodes and edges.
//
// [Chain.Residual] checks any claimed stationary distribution, and
// [Chain.ClosedClasses] tells whether there is only one. Package stationary finds it.
package chain
