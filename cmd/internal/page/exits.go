package page

import (
	"slices"
	"time"

	"github.com/linesim/linesim/line"
)

// behindLimits are the upper ends of the classes in which jobs are counted by how many positions they fall behind. A last class is open.
var behindLimits = [...]int{0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000}

// exits counts the jobs that leave the line, by period and by how far they have fallen behind the listed order.
type exits struct {
	grain
	periods [periods]exitPeriod
	classes [len(behindLimits) + 1]int
	jobs    int

	// Every job before the oldest has gone. Of the later ones, gone holds those that have too, and scrapAhead the scrapped in ascending order.
	oldest, scrapped int
	gone             map[int]bool
	scrapAhead       []int
}

type exitPeriod struct{ jobs, furthest int }

func (p *exitPeriod) add(other exitPeriod) {
	p.jobs, p.furthest = p.jobs+other.jobs, max(p.furthest, other.furthest)
}

func newExits(unit time.Duration) *exits { return &exits{grain: newGrain(unit), gone: map[int]bool{}} }

// leave counts as the simulator does: scrapped jobs hold no position.
func (x *exits) leave(now line.Time, number int) {
	at, _ := slices.BinarySearch(x.scrapAhead, number)
	scrappedBefore := x.scrapped - (len(x.scrapAhead) - at)
	behind := max(0, x.jobs-(number-scrappedBefore))
	class, _ := slices.BinarySearch(behindLimits[:], behind)
	x.classes[class]++
	x.jobs++
	x.reach(now)
	// A job that leaves on the stroke of the hour was made in the hour before.
	x.periods[max(0, now-1)/x.period].add(exitPeriod{1, behind})
	x.forget(number)
}

func (x *exits) scrap(number int) {
	at, _ := slices.BinarySearch(x.scrapAhead, number)
	x.scrapAhead = slices.Insert(x.scrapAhead, at, number)
	x.scrapped++
	x.forget(number)
}

func (x *exits) forget(number int) {
	for x.gone[number] = true; x.gone[x.oldest]; x.oldest++ {
		delete(x.gone, x.oldest)
	}
	stale, _ := slices.BinarySearch(x.scrapAhead, x.oldest)
	x.scrapAhead = x.scrapAhead[stale:]
}

func (x *exits) reach(t line.Time) {
	for t > periods*x.period {
		x.widen()
	}
}

func (x *exits) widen() {
	factor, old := x.factor(), x.periods
	x.period, x.periods = x.period*line.Time(factor), [periods]exitPeriod{}
	for at, p := range old {
		x.periods[at/factor].add(p)
	}
}

// settle picks the periods to show, alike for all runs of a page: hours where the longest run has a few of them.
// The hour is 0 without a time unit.
func (x *exits) settle(longest, hour line.Time, jobs int) {
	// With fewer jobs in a period, the chart would show only where the limits happen to fall.
	const fewestPeriods, fewestJobs, mostWithoutHours = 3, 4, 24
	x.reach(longest)
	for fewestPeriods*x.period*line.Time(x.factor()) <= longest {
		count := int(longest / x.period)
		if x.period >= hour && (hour > 0 || count <= mostWithoutHours) && jobs >= fewestJobs*count {
			return
		}
		x.widen()
	}
}

// step is a part of a run, with the jobs that left in it.
type step struct {
	from, to line.Time
	exitPeriod
}

// steps cuts a run into its periods. A short rest joins the one before, since its few jobs would give a wild rate.
func (x *exits) steps(end line.Time) (all []step) {
	for at := 0; at < periods && line.Time(at)*x.period < end; at++ {
		from := line.Time(at) * x.period
		if at == 0 || 2*(end-from) >= x.period {
			all = append(all, step{from: from})
		}
		last := &all[len(all)-1]
		last.to = min(end, from+x.period)
		last.add(x.periods[at])
	}
	return all
}
