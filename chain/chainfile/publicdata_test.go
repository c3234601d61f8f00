package chainfile_test

import (
	"testing"

	"github.com/greenlight/greenlight/chain/chainfile"
	"github.com/greenlight/greenlight/internal/publicdata"
)

func TestPublicGraphs(t *testing.T) {
	for name, edges := range map[string]int{"Harvard500.mtx": 2636, "cnr-2000.graph": 3216152, "wiki-Vote.txt": 103689, "email-Eu-core.txt.gz": 25571} {
		file, err := chainfile.Read(t.Context(), publicdata.Path(t, name), chainfile.Settings{})
		if err != nil || file.Graph.Edges() != edges {
			t.Errorf("%s: %v, %v", name, file, err)
		}
	}
}
