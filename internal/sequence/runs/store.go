// Package runs sequences a buffer of places for its setups. It never hurts to fill the buffer, nor to take a job that needs
// no setup. So the only choice is which kind of job begins the next run, and like jobs are counted and not listed.
//
// It keeps the bounds on each job's turn, and leaves all terms but the setups to other searches.
package runs

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// kinds sorts the jobs of a gate by what the setups see of them.
type kinds struct {
	*sequence.Gate
	// values holds each kind's setup values, and floor the least that a job of it can cost.
	values [][]int32
	floor  []float64
	// rarity favours the kinds that come seldom, since waiting will not make their runs much longer.
	rarity []float64
	// kind and rank are by job. The rank counts the like jobs before it.
	kind, rank []int32
	// firstTool is where each setup's machines begin in [store.tools].
	firstTool []int
	machines  int // the most at one station

	ofClass []int32 // from 1
	numbers map[string]int32
	counts  []int32
	// work is what has been done and not yet booked.
	work int
}

// Work in budget units, by measurement.
const (
	priceWork = 2
	turnWork  = 4
)

func newKinds(g *sequence.Gate) *kinds {
	k := &kinds{numbers: map[string]int32{}, firstTool: []int{0}, machines: 1}
	for i := range g.Setups {
		k.firstTool = append(k.firstTool, k.firstTool[i]+g.Setups[i].Machines)
		k.machines = max(k.machines, g.Setups[i].Machines)
	}
	k.Gate, k.ofClass = g, make([]int32, len(g.Classes))
	for _, class := range g.Seen {
		k.kindOf(class)
	}
	k.use(g)
	for _, class := range g.Seen {
		k.counts[k.kindOf(class)]++
	}
	for _, count := range k.counts {
		k.rarity = append(k.rarity, 1/math.Sqrt(float64(1+count)))
	}
	k.work += 2 * len(g.Seen)
	return k
}

// use turns to a gate with the same costs, whose kinds are all known if it is not the first.
func (k *kinds) use(g *sequence.Gate) {
	k.Gate, k.kind, k.rank = g, k.kind[:0], k.rank[:0]
	clear(k.counts)
	for j := range g.Jobs {
		kind := k.kindOf(g.Jobs[j].Class)
		k.kind, k.rank = append(k.kind, kind), append(k.rank, k.counts[kind])
		k.counts[kind]++
	}
	k.work += turnWork * len(g.Jobs)
}

func (k *kinds) kindOf(class int) int32 {
	if k.ofClass[class] > 0 {
		return k.ofClass[class] - 1
	}
	values := k.Classes[class].Values
	key, _ := binary.Append(nil, binary.LittleEndian, values)
	if k.numbers[string(key)] == 0 {
		k.values, k.floor, k.counts = append(k.values, values), append(k.floor, k.least(values)), append(k.counts, 0)
		k.numbers[string(key)] = int32(len(k.values))
	}
	k.ofClass[class] = k.numbers[string(key)]
	return k.ofClass[class] - 1
}

// least returns what a job costs behind a like one, which a matrix may set above 0.
func (k *kinds) least(values []int32) (price float64) {
	for i, value := range values {
		if value != sequence.NoWork {
			price += k.Setups[i].Between(value, value)
		}
	}
	return price
}

// store is the buffer and the machines after some turns.
type store struct {
	turn, came int
	oldest     int // no job before it is left
	// cost leaves out the floors, which every order pays.
	cost float64
	// held counts the jobs within reach, and taken those that have gone, by kind.
	held, taken []int32
	tools       []sequence.Tooling
	// recent holds the kinds that the machines have, as far as a run can go on with them: the latest is last.
	recent []int32
}

func (k *kinds) start() *store {
	s := &store{held: make([]int32, len(k.values)), taken: make([]int32, len(k.values)), tools: slices.Concat(k.Tools...)}
	k.admit(s)
	for kind := range int32(len(k.values)) {
		if len(s.recent) < k.machines && k.mounted(s, kind) {
			s.recent = append(s.recent, kind)
		}
	}
	return s
}

// mounted reports whether each station at which a kind has work has a machine that is set up for it.
func (k *kinds) mounted(s *store, kind int32) bool {
	for i, value := range k.values[kind] {
		has := func(t sequence.Tooling) bool { return t.Run > 0 && t.Value == value }
		if value != sequence.NoWork && !slices.ContainsFunc(s.tools[k.firstTool[i]:k.firstTool[i+1]], has) {
			return false
		}
	}
	return true
}

func (s *store) copy(from *store) {
	s.turn, s.came, s.oldest, s.cost = from.turn, from.came, from.oldest, from.cost
	s.held, s.taken = append(s.held[:0], from.held...), append(s.taken[:0], from.taken...)
	s.tools, s.recent = append(s.tools[:0], from.tools...), append(s.recent[:0], from.recent...)
}

func (k *kinds) admit(s *store) {
	for ; s.came < len(k.Jobs) && k.Jobs[s.came].Earliest <= s.turn; s.came++ {
		s.held[k.kind[s.came]]++
	}
}

// price returns what a job of a kind costs beyond its floor, if it goes some turns from now.
func (k *kinds) price(s *store, kind int32, later int) float64 {
	price := -k.floor[kind]
	for i, value := range k.values[kind] {
		_, least := k.Setups[i].Cheapest(s.tools[k.firstTool[i]:k.firstTool[i+1]], value, s.turn+later)
		price += least
	}
	k.work += priceWork * len(s.tools)
	return price
}

// take gives the next turn to the oldest job of a kind.
func (k *kinds) take(s *store, kind int32) {
	s.cost -= k.floor[kind]
	for i, value := range k.values[kind] {
		setup, tools := &k.Setups[i], s.tools[k.firstTool[i]:k.firstTool[i+1]]
		machine, price := setup.Cheapest(tools, value, s.turn)
		s.cost, tools[machine] = s.cost+price, setup.After(tools[machine], value, s.turn)
	}
	if last := len(s.recent) - 1; last < 0 || s.recent[last] != kind {
		if at := slices.Index(s.recent, kind); at >= 0 || len(s.recent) == k.machines {
			s.recent = slices.Delete(s.recent, max(0, at), max(0, at)+1)
		}
		s.recent = append(s.recent, kind)
	}
	s.held[kind]--
	s.taken[kind]++
	s.turn++
	k.admit(s)
	k.work += turnWork + priceWork*len(s.tools)
}

// settled returns the kind whose turn it is without a choice, or -1: that of a job that can wait no longer, or one that needs no setup.
func (k *kinds) settled(s *store) int32 {
	for ; s.oldest < s.came && k.Jobs[s.oldest].Latest <= s.turn; s.oldest++ {
		if kind := k.kind[s.oldest]; k.rank[s.oldest] >= s.taken[kind] {
			return kind
		}
	}
	for _, kind := range s.recent {
		if s.held[kind] > 0 && k.price(s, kind, 0) <= sequence.Tolerance(k.floor[kind]) {
			return kind
		}
	}
	return -1
}

// run takes a job of a kind, unless that is -1, and then all that are settled. It appends their kinds to taken unless that is nil.
func (k *kinds) run(s *store, kind int32, taken *[]int32) {
	if kind < 0 {
		kind = k.settled(s)
	}
	for ; kind >= 0; kind = k.settled(s) {
		if k.take(s, kind); taken != nil {
			*taken = append(*taken, kind)
		}
	}
}

// merit is the greedy rule's liking for a kind in the buffer: the jobs that a setup serves, for its price.
func (k *kinds) merit(s *store, kind int32) float64 {
	jobs := float64(s.held[kind])
	if k.machines > 1 && k.price(s, kind, k.machines) <= 0 {
		jobs = 1 // The price is for not waiting until its machine is free, and falls due again with the next job.
	}
	return jobs * k.rarity[kind] / max(k.price(s, kind, 0), math.SmallestNonzeroFloat32)
}

// favourite returns the kind of most merit, or -1 if no job is left.
func (k *kinds) favourite(s *store) int32 {
	best, most := int32(-1), 0.0
	for kind, held := range s.held {
		if held > 0 {
			if merit := k.merit(s, int32(kind)); best < 0 || merit > most {
				best, most = int32(kind), merit
			}
		}
	}
	k.work += len(s.held) / 2
	return best
}

// order turns a list of kinds into jobs, the oldest of each kind first.
func (k *kinds) order(taken []int32) sequence.Order {
	queues := make([][]int, len(k.values))
	for job, kind := range k.kind {
		queues[kind] = append(queues[kind], job)
	}
	jobs := make([]int, len(taken))
	for turn, kind := range taken {
		jobs[turn], queues[kind] = queues[kind][0], queues[kind][1:]
	}
	return sequence.Order{Jobs: jobs}
}

// booked returns the work done since the last call.
func (k *kinds) booked() (work int) {
	work, k.work = k.work, 0
	return work
}

// Suits reports whether the gate has setups that favour runs, and few enough kinds of job for counting them to pay.
func Suits(g *sequence.Gate) bool {
	for i := range g.Setups {
		// A matrix may charge most for like jobs in a row, to keep them apart.
		for _, row := range g.Setups[i].Matrix {
			for value, price := range row {
				if price < g.Setups[i].Matrix[value][value] {
					return false
				}
			}
		}
	}
	return len(g.Setups) > 0 && len(newKinds(g).values) <= param.RunMostKinds
}
