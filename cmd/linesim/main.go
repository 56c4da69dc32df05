// Linesim simulates mixed-model production lines that resequence jobs in offline buffers.
package main

import (
	"os"
	// Scenarios name time zones, also on systems without a zone database.
	_ "time/tzdata"

	"github.com/linesim/linesim/cmd/internal/cli"
)

func main() { os.Exit(cli.Main()) }
