package main

import "github.com/spf13/cobra"

// commands lists the subcommands, in the order in which help shows them. Each has its own file.
var commands = []func() *cobra.Command{
	demoCommand,
	sampleCommand,
	mapCommand,
	computeCommand,
	blankCommand,
	fillCommand,
	validateCommand,
	combineCommand,
	keyCommand,
	explainCommand,
	whatifCommand,
	compareCommand,
	priceCommand,
	studyCommand,
	serveCommand,
	tokenCommand,
	manifestCommand,
	versionCommand,
}
