// Package lagrange bounds the cost of a path that must take a number of decades
// off the cash, in a graph that relaxes the real moves. It knows nothing of
// block models.
//
// Let every decade earn a Lagrange multiplier. Then any path costs at least what the
// whole height earns, plus the least net cost of a path that may stop anywhere. That
// problem has no height in it, so no drop and no cost is rounded, however small.
//
// The multiplier can rise only until some cycle pays for itself, and a turnpike is a
// very cheap cycle. But a path through it must first get there. So the cells
// that are dear to reach are set aside, with the bound that they have by then,
// and the multiplier rises again on the rest. These rungs form a ladder, which ends
// when the start itself is set aside. The least bound of any rung holds for all paths.
package lagrange
