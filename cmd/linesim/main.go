// Linesim simulates mixed-model production lines that resequence jobs in offline buffers.
package main

import (
	"os"
	"runtime"
	// Scenarios name time zones, also on systems without a zone database.
	_ "time/tzdata"

	"github.com/linesim/linesim/cmd/internal/cli"
)

// heapFloor is allocated and never touched, so that garbage is collected less often while little else is in use.
// A stream runs about a tenth faster for it. A higher GOGC would do that too, but multiply the memory of large studies.
const heapFloor = 16 << 20

func main() {
	floor := make([]byte, heapFloor)
	status := cli.Main()
	runtime.KeepAlive(floor)
	os.Exit(status)
}
