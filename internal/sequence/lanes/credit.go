package lanes

import (
	"math"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// lane is one lane as a draft leaves it.
type lane struct {
	number, length, load int32
	// head and tail are the open turns right behind its first and its last job, or 0.
	head, tail int32
}

// offer is the last open turn in which a value needs no change.
type offer struct {
	worth
	at, setup, value int32
	// lanes counts those from which a job can reach that turn.
	lanes int32
}

// outlook values what a draft leaves to the jobs to come: runs that they can join, and lanes from which they can overtake.
// Without that credit a beam fills every lane's end with a late job, and then has no choice left.
type outlook struct {
	// lanes is in the order of their tails.
	lanes  []lane
	offers []offer
	// By setup: an offer with the new job's value, and whether the job needs no change in the turn that is valued.
	own   []offer
	joins []bool
	// open counts the draft's open turns.
	open int32
	// found is by setup and value: the survey that last met it.
	found   [][]int32
	surveys int32

	// access is by the lanes that reach a run, leeway by the jobs that a lane's next one can overtake, and roomy by lane, for each free place.
	access, leeway, roomy []float64
	perJob                float64
}

func (o *outlook) reset(g *sequence.Gate, capacity int, unit float64) {
	o.perJob = 1 / float64(capacity)
	o.access, o.leeway = resized(o.access, len(g.Lanes)+1), resized(o.leeway, capacity+2)
	passing := 0.0
	if !g.Inline {
		passing = param.LanePassing
	}
	half := param.LaneAccessHalf + float64(param.LaneAccessShare*float64(len(g.Lanes)))
	for k := range o.access {
		lanes := float64(k) + passing
		o.access[k] = lanes / (lanes + half) * (float64(len(g.Lanes)) + half) / float64(len(g.Lanes))
	}
	for k := range o.leeway {
		share := float64(k) / float64(capacity)
		o.leeway[k] = unit * share / (share + param.LaneLeewayHalf)
	}
	o.roomy = resized(o.roomy, len(g.Lanes))
	for k, length := range g.Lanes {
		o.roomy[k] = param.LaneRoom / float64(length)
	}
	o.own, o.joins, o.found = resized(o.own, len(g.Setups)), resized(o.joins, len(g.Setups)), resized(o.found, len(g.Setups))
	for k := range g.Setups {
		o.found[k] = resized(o.found[k], g.Setups[k].Values())
		clear(o.found[k])
	}
	o.surveys = 0
}

// survey reads the lanes of a draft.
func (o *outlook) survey(g *sequence.Gate, d *draft) {
	o.open, o.lanes = int32(len(d.open)), resized(o.lanes, len(g.Lanes))
	for k, length := range g.Lanes {
		o.lanes[k] = lane{number: int32(k), length: int32(length)}
	}
	for at, e := range d.open {
		l := &o.lanes[e.lane]
		if l.tail, l.load = int32(at+1), l.load+1; l.load == 1 {
			l.head = l.tail
		}
	}
	// Among empty lanes the shortest comes last, and is tried first.
	for k := 1; k < len(o.lanes); k++ {
		l, at := o.lanes[k], k
		for ; at > 0 && (o.lanes[at-1].tail > l.tail || o.lanes[at-1].tail == l.tail && o.lanes[at-1].length < l.length); at-- {
			o.lanes[at] = o.lanes[at-1]
		}
		o.lanes[at] = l
	}
	o.offers = o.offers[:0]
	o.surveys++
}

// collect adds the offers of one setup.
func (o *outlook) collect(setup int, t *timeline, d *demand) {
	found, lanes := o.found[setup], int32(len(o.lanes))
	for at, k := o.open, len(t.tools)-1; at >= 0; at-- {
		for range t.Machines {
			tool := &t.tools[k]
			if k--; tool.Run == 0 || found[tool.Value] == o.surveys {
				continue
			}
			for lanes > 0 && o.lanes[lanes-1].tail > at {
				lanes--
			}
			found[tool.Value] = o.surveys
			o.offers = append(o.offers, offer{d.of(tool.Value), at, int32(setup), tool.Value, lanes})
		}
	}
}

// gain is the credit for a run that some lanes reach, with some jobs behind it.
func (o *outlook) gain(w worth, lanes, behind int32) float64 {
	return float64(o.access[lanes] * (w.far + float64((w.near-w.far)*float64(behind)*o.perJob)))
}

// credit values the draft with the new job in an open turn that so many lanes reach. The job takes one of
// those, or passes if that is negative, and so closes some turns.
func (o *outlook) credit(at, reaching, taken, closes int32) (sum float64) {
	tail := int32(math.MaxInt32)
	if taken >= 0 {
		tail = o.lanes[taken].tail
	}
	for k := range o.own {
		o.own[k].at = at
	}
	for k := range o.offers {
		f := &o.offers[k]
		switch own := &o.own[f.setup]; {
		case f.at > at:
			sum += o.gain(f.worth, f.lanes, o.open-f.at)
			if f.value == own.value {
				own.at = f.at
			}
		case f.value == own.value:
		case f.at == at && o.joins[f.setup]:
			sum += o.gain(f.worth, reaching, o.open-at)
		case f.at < closes:
		case f.at >= tail:
			sum += o.gain(f.worth, f.lanes-1, o.open+1-f.at)
		default:
			sum += o.gain(f.worth, f.lanes, o.open+1-f.at)
		}
	}
	for k := range o.own {
		if own := &o.own[k]; own.at == at {
			sum += o.gain(own.worth, reaching, o.open-at)
		}
	}
	for k := range o.lanes {
		l := &o.lanes[k]
		behind, room := o.open-l.tail, l.length-l.load
		switch {
		case int32(k) == taken:
			behind, room = o.open-at, max(0, room-1)
		case l.tail <= at:
			behind = o.open + 1 - max(l.tail, closes)
		}
		sum += float64(o.leeway[behind] * (1 + float64(o.roomy[l.number]*float64(room))))
	}
	return sum
}
