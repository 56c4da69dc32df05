package sim

import (
	"sync"

	"github.com/linesim/linesim/line"
)

// Follow returns the policy that settles all turns of a plan as early as it can.
// The plan should have passed [line.Problem.ValidatePlan].
//
// Behind rework, no plan can know which job comes when. There the policy waits for
// the plan's next job while the buffer has room, and else takes the earliest that it can get.
func Follow(plan line.Plan) Policy { return FollowChoices(plan, line.Choices{}) }

// FollowChoices is [Follow] with named lanes and machines, which should have passed [line.Problem.ValidateChoices].
func FollowChoices(plan line.Plan, choices line.Choices) Policy {
	return &follower{plan: plan, choices: choices}
}

// follower keeps nothing of a run, and so serves any number of them.
type follower struct {
	plan    line.Plan
	choices line.Choices
	once    sync.Once
	ranks   []map[int]int // by segment and job
}

func (f *follower) Next(v *View) (int, bool) {
	segment, turn := v.Segment(), v.Promised()
	if segment < len(f.plan) && v.seg.uncertain {
		return f.earliest(v)
	}
	if segment >= len(f.plan) || turn >= len(f.plan[segment]) {
		return 0, false
	}
	number := f.plan[segment][turn]
	// Online, the job may not be known yet, or not yet have its turn upstream.
	if number >= v.e.intake.known || number >= v.e.jobs.first && int(v.e.jobs.at(number).segments) < segment {
		return 0, false
	}
	return number, true
}

func (f *follower) earliest(v *View) (best int, ok bool) {
	f.once.Do(f.rank)
	seg, order, rank := v.seg, f.plan[v.Segment()], f.ranks[v.Segment()]
	for seg.followed < len(order) && v.HasTurn(order[seg.followed]) {
		seg.followed++
	}
	for number := range v.Candidates() {
		if !ok || rank[number] < rank[best] {
			best, ok = number, true
		}
	}
	return best, ok && (rank[best] <= seg.followed || v.MustDecide() && !v.CanWait())
}

func (f *follower) rank() {
	for _, order := range f.plan {
		rank := make(map[int]int, len(order))
		for k, number := range order {
			rank[number] = k
		}
		f.ranks = append(f.ranks, rank)
	}
}

func (f *follower) Park(v *View, job int) bool { return v.seg.uncertain && !v.HasTurn(job) }

func (f *follower) Lane(v *View, job int) (int, bool) {
	lane, ok := named(f.choices.Lanes, v.Segment(), job)
	if ok && v.seg.uncertain && lane < v.Lanes() {
		// The jobs come in another order than planned, so the lane is only a wish.
		_, room := v.Lane(lane)
		ok = room > 0 && !v.HasTurn(job)
	}
	return lane, ok
}

func (f *follower) Machine(v *View, stop, job int) (int, bool) {
	return named(f.choices.Machines, v.e.stations[stop].column, job)
}

func named(choices [][]int, row, job int) (int, bool) {
	if row >= len(choices) || job >= len(choices[row]) {
		return 0, false
	}
	return choices[row][job] - 1, choices[row][job] != 0
}
