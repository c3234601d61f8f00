package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/greenlight/greenlight/chain"
	"github.com/greenlight/greenlight/chain/chainfile"
)

// subjectFile returns the file of a command that takes a model or a file, or ""
// for a model. The flags of the other kind are a wrong call.
func subjectFile(c *cli.Context, forModel, forFile []cli.Flag) (string, error) {
	if c.NArg() == 0 {
		return "", refuseFlags(c, "needs a file", flagNames(forFile)...)
	}
	path, err := oneArgument(c, "file")
	if err != nil {
		return "", err
	}
	if path == "" {
		return "", wrongCall(errors.New("the file name is empty"))
	}
	return path, refuseFlags(c, "does not go with a file, which gives the whole input", flagNames(forModel)...)
}

// subjectFlags are those of a file that stands for its own chain, or for PageRank on it.
func subjectFlags(cycleUsage string) []cli.Flag {
	return slices.Concat(graphFlags(), restartFlags(1), []cli.Flag{&cli.StringFlag{Name: "cycle", Usage: cycleUsage, TakesFile: true}})
}

func wantsPageRank(c *cli.Context) bool {
	return slices.ContainsFunc(flagNames(restartFlags(1)), c.IsSet)
}

// subjectChain returns PageRank if a flag asks for it, and otherwise the file's own chain.
func subjectChain(c *cli.Context, file loadedGraph) (*chain.Chain, error) {
	if !wantsPageRank(c) {
		return walkChain(file)
	}
	if !c.IsSet("damping") {
		if err := refuseFlags(c, "needs --damping, such as 0.85", "personalize"); err != nil {
			return nil, err
		}
	}
	restart, err := readRestart(c, file.Graph)
	if err != nil {
		return nil, err
	}
	return pageRankChain(c, file, restart)
}

func readCycleFlag(c *cli.Context, g *chain.Graph) ([][]int, error) {
	if !c.IsSet("cycle") {
		return nil, nil
	}
	return chainfile.ReadSets(c.String("cycle"), g)
}
