// Package steerable says which chains a block policy can steer. It touches only the chain.
package steerable

import (
	"errors"

	"github.com/greenlight/greenlight/chain"
)

// Check says why a chain cannot be steered by blocks, or returns nil if it can once it is irreducible.
func Check(c *chain.Chain) error {
	if c == nil || len(c.Pools()) > 0 {
		return errors.New("a block policy needs a chain that only follows its edges, without restarts or jumps from dead ends")
	}
	return nil
}
