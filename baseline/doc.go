// Package baseline holds the classic solvers that RLGL is measured against.
//
// [Power], [GaussSeidel], [GMRES] and [GaussSouthwell] are iterative. They stop by
// the same rule as RLGL ([rlgl.Iterate]) and count their work in the same passes.
// Where they take a start, it has a weight for each node in any scale, and nil
// means uniform. [GTH] is direct and accurate even on nearly decomposable chains,
// but takes time in proportion to the cube of the number of states.
//
// All of them expect a chain with one closed class. Package stationary deals
// with the others.
package baseline
