// Package revision numbers the ways in which releases compute a run, so that
// a journal never mixes runs that were computed differently.
//
// Raise a number once between two releases, and never lower it. Journals of the
// revision before are then still reported, but no longer continued.
package revision

const (
	// Simulation is raised when a scenario that was valid before gives other figures, with the same seed,
	// under a rule or a fixed plan. That includes changes to the engine, the rules, the random draws,
	// generated demand and the definition of a metric. A new metric or a new scenario key needs no new revision.
	// The next is AgesAndOrders + 1.
	Simulation = 1

	// AgesAndOrders takes the place of Simulation for the only scenarios that it changed: those with a machine
	// that starts at a random age, or with a shuffle of orders of several jobs. Journals of all others go on.
	AgesAndOrders = 2

	// Search is raised when an optimizer may return another plan for the same problem, seed and effort,
	// even a better one. That includes its parameters, its default effort, how it plans on while the
	// line runs, and the effort and starting plans that invest gives it.
	Search = 2
)
