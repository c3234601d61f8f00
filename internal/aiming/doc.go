// Package aiming steers any number of blocks by their positions. It touches only
// the block model.
//
// Write the cash as y = h(I − P), and call u = h/π the positions of the blocks. A green
// block steps toward a weighted mean of the others, and a run ends when all positions
// agree. A block that only nears its mean pays for every decade. But it reaches a
// point in finitely many steps if other blocks stand beyond that point. So a [Rule] lets
// the dear blocks meet while some cheap ones, the lever, stand off. After that only
// the lever pays for the decades.
//
// A [Run] simulates one rule. The rollout [Policy] simulates many, and acts on the cheapest.
package aiming
