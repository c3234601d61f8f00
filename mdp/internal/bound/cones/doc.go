// Package cones bounds the cost of a schedule of three or four blocks from below.
// It touches packages problem, search, bound and lagrange.
//
// The directions of the cash are cut into cones, here called cells. From a cell,
// an action may lead to any cell that its image touches, by the largest drop that
// it has there. Every real schedule is a path in that graph, and package lagrange
// bounds those. Each round then drops the cells that no schedule under the best
// cost can visit, and cuts those in which the bound loses most.
package cones
