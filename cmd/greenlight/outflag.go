package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/greenlight/greenlight/internal/atomicfile"
)

// checkOutput refuses, before any long work, a file flag whose extension is not
// one of those given, whose folder cannot be written, or which names an input.
func checkOutput(c *cli.Context, flag string, extensions ...string) error {
	if !c.IsSet(flag) {
		return nil
	}
	path := c.String(flag)
	if len(extensions) > 0 && !slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
		return wrongCall(fmt.Errorf("--%s %s: unknown extension %q; use %s", flag, path, filepath.Ext(path), strings.Join(extensions, ", ")))
	}
	for _, input := range c.Args().Slice() {
		if sameFile(input, path) {
			return wrongCall(fmt.Errorf("--%s %s would overwrite the input", flag, path))
		}
	}
	return atomicfile.Check(path)
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
