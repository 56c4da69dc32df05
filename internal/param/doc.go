// Package param holds the numbers that steer the searches: shares of the budget, temperatures,
// widths and the odds of moves. Changing one changes which plan is found, never whether it is valid.
//
// A share is a part of what is left of the budget when its phase begins, so the shares of successive
// phases do not sum to 1. "By trial" marks a value that nothing derives: the comment then says what
// raising it trades off. A change should come with the benchmarks' figures before and after.
//
// Not here are the parameters that users set, which are fields of the methods, and what a kernel
// knows about itself: the work that a step costs and the memory that it may take.
package param
