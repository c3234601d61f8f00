// Package steer lets a block policy choose the green lights of a real chain.
//
// [Fit] finds the chain's blocks, fits a block model to them, and says how well that
// fits. [Fitted.Scheduler] returns an [rlgl.Scheduler] that reads the blocks' positions off
// their cash, and moves the block that the model's rollout policy names. It pays where
// the chain mixes quickly within its blocks and slowly between them. Elsewhere it hands over to Theta.
package steer
