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
	Simulation = 1

	// Search is raised when an optimizer may return another plan for the same problem, seed and effort,
	// even a better one. That includes its parameters, its default effort, how it plans on while the
	// line runs, and the effort and starting plans that invest gives it.
	Search = 2
)
