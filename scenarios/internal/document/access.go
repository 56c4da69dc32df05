package document

// Of returns what a *scenarios.Scenario has kept of its file. Package scenarios sets it, so that
// the studies can reach that part without names that users could come to rely on.
var Of func(scenario any) *AsRead
