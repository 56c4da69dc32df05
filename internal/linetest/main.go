package linetest

import "runtime/debug"

// Main runs a package's tests with less garbage collection. Thousands of small runs otherwise spend a quarter of their time on it.
func Main(m interface{ Run() int }) {
	debug.SetGCPercent(400)
	m.Run()
}
