// Package policy stores a solved block model as a Parquet file, and lets it steer
// RLGL on real nodes.
//
// [Write] and [Read] keep an [mdp.Solution] in one file, which DuckDB, pandas or R
// read as it is: a row for each grid point, and the model, schedule and bound in
// the metadata. Every later release opens it.
//
// [Replay] runs the node-level engine on the mean-field model, choosing each step
// from the cash that the nodes really hold. [ReplayChain] does so on a real chain,
// where the nodes of a block differ, beside Theta and power iteration.
package policy
