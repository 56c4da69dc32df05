package reorder

import (
	"cmp"
	"math"
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// machines is any station's setups. It keeps the machines' tooling before each turn, and follows a change until the
// tooling is again what it was. For that to happen soon, the machines have no numbers: they stand in the order of their last
// use, oldest first, with turns counted back from the present and only as far as a machine stays busy.
type machines struct {
	*state
	setup *sequence.Setup
	index int
	// idle is the turn of a machine that is no longer busy.
	idle int32

	tools   []sequence.Tooling
	prices  []float64
	current []sequence.Tooling
}

func newMachines(s *state, index int) *machines {
	m := &machines{state: s, setup: &s.g.Setups[index], index: index}
	if m.setup.Wait > 0 {
		m.idle = -int32(min(math.Ceil(m.setup.Busy), sequence.Never))
	}
	m.current = make([]sequence.Tooling, m.setup.Machines)
	return m
}

func (m *machines) scale() (least, most float64) { return setupScale(m.setup) }

func (m *machines) floor() float64 { return 0 }

func (m *machines) key(class int32) uint64 { return uint64(m.g.Classes[class].Values[m.index]) }

func (m *machines) before(turn int) []sequence.Tooling {
	return m.tools[turn*len(m.current):][:len(m.current)]
}

// begin sets the current tooling to that of the start, and returns the machines' numbers in its order.
func (m *machines) begin() []int {
	tools, numbers := m.g.Tools[m.index], make([]int, len(m.current))
	for k := range numbers {
		numbers[k] = k
	}
	slices.SortStableFunc(numbers, func(a, b int) int {
		return cmp.Or(cmp.Compare(min(1, tools[a].Run), min(1, tools[b].Run)), cmp.Compare(tools[a].Turn, tools[b].Turn))
	})
	for k, number := range numbers {
		m.current[k] = tools[number]
		m.current[k].Turn = max(m.idle, m.current[k].Turn)
	}
	return numbers
}

func (m *machines) load() {
	m.tools, m.prices = sized(m.tools, (m.n+1)*len(m.current)), sized(m.prices, m.n)
	m.begin()
	copy(m.before(0), m.current)
	m.renew(0, m.n)
}

// wish is where the job's wish is kept: 0 for the cheapest machine, or else 1 more than the place of the
// machine that it takes unless the cheapest costs nothing. That lets a machine keep a value that will soon come again.
func (m *machines) wish(turn int) *int32 { return &m.wishes[m.index*m.n+int(m.job[turn])] }

func (m *machines) value(turn int) int32 { return m.g.Classes[m.class[turn]].Values[m.index] }

func (m *machines) choose(value, wish int32) (place int, price float64) {
	price = math.Inf(1)
	for k, t := range m.current {
		if other := m.setup.Price(t, value, 0); other < price || other == price && t.Run > 0 && t.Value == value {
			place, price = k, other
		}
	}
	if wish > 0 && price > 0 {
		return int(wish - 1), m.setup.Price(m.current[wish-1], value, 0)
	}
	return place, price
}

func (m *machines) take(place int, value int32) {
	if value != sequence.NoWork {
		toBack(m.current, place, m.setup.After(m.current[place], value, 0))
	}
	for k := 0; m.idle < 0 && k < len(m.current); k++ {
		m.current[k].Turn = max(m.idle, m.current[k].Turn-1)
	}
	m.work += 5 + 2*len(m.current)
}

func toBack[T any](list []T, place int, last T) {
	for ; place+1 < len(list); place++ {
		list[place] = list[place+1]
	}
	list[place] = last
}

// step gives the job of a turn to the current tooling, and returns the price.
func (m *machines) step(turn int) float64 {
	value := m.value(turn)
	place, price := m.choose(value, *m.wish(turn))
	m.take(place, value)
	return price
}

// renew brings the tooling up to date after the jobs of the turns from..to-1 have changed.
func (m *machines) renew(from, to int) {
	copy(m.current, m.before(from))
	for turn := from; turn < m.n; turn++ {
		if m.prices[turn] = m.step(turn); turn+1 >= to && slices.Equal(m.current, m.before(turn+1)) {
			return
		}
		copy(m.before(turn+1), m.current)
	}
}

func (m *machines) survey() (cost float64) {
	for turn, price := range m.prices {
		if cost += price; price > 0 {
			m.faults = append(m.faults, int32(turn))
		}
	}
	m.work += m.n / 2
	return cost
}

// follow returns the change in what the turns from..to-1 cost if they begin with the current tooling.
func (m *machines) follow(from, to int) (change float64) {
	for turn := from; turn < to; turn++ {
		if slices.Equal(m.current, m.before(turn)) {
			copy(m.current, m.before(to))
			break
		}
		if turn-from > param.ReorderFarthest {
			return refused
		}
		change += m.step(turn) - m.prices[turn]
	}
	return change
}

func (m *machines) delta(mv *move, _ float64) (change float64) {
	if m.work += 4; mv.swap && m.value(mv.from) == m.value(mv.to-1) && *m.wish(mv.from) == *m.wish(mv.to - 1) {
		return 0
	}
	copy(m.current, m.before(mv.from))
	for k := mv.count - 1; k >= 0; k-- {
		p := &mv.parts[k]
		if !p.reversed {
			change += m.follow(p.at, p.at+p.length)
			continue
		}
		for turn := p.at + p.length - 1; turn >= p.at; turn-- {
			change += m.step(turn) - m.prices[turn]
		}
	}
	return change + m.follow(mv.to, m.n)
}

func (m *machines) apply(mv *move) {
	for k := mv.count - 1; k >= 0; k-- {
		if p := &mv.parts[k]; !p.stays() {
			m.renew(p.to, p.to+p.length)
		}
	}
}

// rewish changes the wish of a turn's job unless that costs more than limit, and returns the change in cost.
func (m *machines) rewish(turn int, wish int32, limit float64) float64 {
	old := *m.wish(turn)
	*m.wish(turn) = wish
	copy(m.current, m.before(turn))
	change := m.step(turn) - m.prices[turn]
	if change += m.follow(turn+1, m.n); change > limit {
		*m.wish(turn) = old
		return refused
	}
	m.renew(turn, turn+1)
	return change
}

// numbers returns the machine of each job.
func (m *machines) numbers() []int {
	numbers, taken := m.begin(), make([]int, m.n)
	for turn, job := range m.job {
		value := m.value(turn)
		place, _ := m.choose(value, *m.wish(turn))
		if taken[job] = numbers[place]; value != sequence.NoWork {
			toBack(numbers, place, numbers[place])
		}
		m.take(place, value)
	}
	return taken
}

// adopt sets the wishes so that the jobs take the given machines, as far as wishes can say that.
func (m *machines) adopt(taken []int) {
	numbers := m.begin()
	for turn, job := range m.job {
		value, place := m.value(turn), slices.Index(numbers, taken[job])
		if cheapest, _ := m.choose(value, 0); cheapest != place {
			*m.wish(turn) = int32(place + 1)
		}
		if value != sequence.NoWork {
			toBack(numbers, place, numbers[place])
		}
		m.take(place, value)
	}
}
