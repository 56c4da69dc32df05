package branch

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// boundData is what the bounds know of a model before the search starts. Every bound
// ignores blocking and waiting for places, which can only delay a plan.
type boundData struct {
	m *model.Model
	// At j*M+i: the earliest that job j can start at stop i, and the least time from finishing there to leaving the line.
	head, tail []int64
	// Per stop and class: the least setup in front of it from any class, and from another one.
	anyIn, otherIn [][]model.Setup
	firstHead      []int64
	// share is the part of a setup's price that is sure to be charged.
	share  float64
	tables *tables
}

func newBoundData(m *model.Model) *boundData {
	f := &boundData{m: m, head: make([]int64, m.N*m.M), tail: make([]int64, m.N*m.M), firstHead: make([]int64, m.M), share: 1}
	if m.OpenEnd() {
		f.share = 1 - param.ParkedRebate
	}
	transfer := make([]int64, m.M)
	for i, s := range m.Stations {
		// A job under way may have its transfer behind it.
		if m.Running == nil {
			transfer[i] = s.Travel
		}
		f.firstHead[i] = math.MaxInt64
		f.leastSetups(&m.Stations[i])
	}
	for _, seg := range m.Segments[1:] {
		transfer[seg.First-1] = min(transfer[seg.First-1], 2*seg.Buffer.Handling)
	}
	for j := range m.N {
		at := j * m.M
		f.head[at] = m.Jobs[j].Arrival
		for i := 1; i < m.M; i++ {
			f.head[at+i] = f.head[at+i-1] + m.Time[at+i-1] + transfer[i-1]
			back := m.M - 1 - i
			f.tail[at+back] = f.tail[at+back+1] + m.Time[at+back+1] + transfer[back]
		}
		for i := range m.M {
			f.firstHead[i] = min(f.firstHead[i], f.head[at+i])
		}
	}
	return f
}

func lesser(a, b model.Setup) model.Setup {
	return model.Setup{Time: min(a.Time, b.Time), Price: min(a.Price, b.Price)}
}

func (f *boundData) leastSetups(s *model.Station) {
	anyIn, otherIn := make([]model.Setup, s.Classes), make([]model.Setup, s.Classes)
	for to := range s.Classes {
		same := s.Setup(to, to)
		if otherIn[to] = same; s.Classes > 1 {
			otherIn[to] = s.Setup((to+1)%s.Classes, to)
		}
		for from := 0; from < s.Classes && !s.Plain(); from++ {
			if from != to {
				otherIn[to] = lesser(otherIn[to], s.Setup(from, to))
			}
		}
		anyIn[to] = lesser(same, otherIn[to])
	}
	f.anyIn, f.otherIn = append(f.anyIn, anyIn), append(f.otherIn, otherIn)
}

// bounder computes bounds for one goroutine.
type bounder struct {
	*boundData
	// through counts the segments that each job has gone through; left is the same as a set per segment, for the tables.
	through []int16
	left    []uint32
	stamp   []int
	epoch   int
	times   []int64
	exits   []int64
	work    int
}

func (f *boundData) newBounder() *bounder {
	b := &bounder{boundData: f, through: make([]int16, f.m.N, f.m.N+64), left: make([]uint32, len(f.m.Segments), len(f.m.Segments)+32), stamp: make([]int, f.m.N+1)}
	b.work = f.m.N * f.m.M * 3
	if f.tables != nil {
		b.work = 4 * f.m.M
	}
	if f.m.Flow > 0 || f.m.Tardiness > 0 {
		b.work += f.m.N * f.m.M * 6
	}
	b.reset()
	return b
}

func (b *bounder) reset() {
	clear(b.through)
	for s := range b.left {
		b.left[s] = 1<<min(32, b.m.N) - 1
	}
}

// track notes a move, or with a step of -1 takes it back.
func (b *bounder) track(move model.Move, step int16) {
	if move.Kind != model.Park {
		b.through[move.Job] += step
		b.left[move.Segment] ^= 1 << (move.Job & 31)
	}
}

// RootBound returns an objective that no plan of the model can beat.
func RootBound(m *model.Model) float64 { return newBoundData(m).newBounder().bound(m.Start()) }

func (b *bounder) bound(n *model.Node) float64 {
	var rest float64
	if b.tables != nil {
		rest = b.tables.bound(n, b.left, b.firstHead)
	} else {
		rest = b.byLoad(n)
	}
	if b.m.Flow > 0 || b.m.Tardiness > 0 {
		rest += b.lateness(n)
	}
	return n.Cost + rest
}

// byLoad charges every job its least setup, and ends no sooner than any one station can get through its work.
func (b *bounder) byLoad(n *model.Node) float64 {
	m := b.m
	price, end, pace := 0.0, m.Free(n)[m.M-1], 0.0
	for s, seg := range m.Segments {
		for i := seg.First; i <= seg.Last; i++ {
			done, tail, stopPrice := b.load(n, s, i)
			price += b.share * stopPrice
			end = max(end, done+tail)
			if m.OpenEnd() {
				pace += m.Running.Weights[i] * float64(done)
			}
		}
	}
	if m.OpenEnd() {
		return price + m.Makespan*pace
	}
	if m.Launch > 0 && m.Running == nil {
		end = max(end, b.byLaunch(n))
	}
	return price + m.Makespan*float64(max(end, b.byJob()))
}

// load returns the earliest that stop i is done, the least time from then to the end, and the least price of its setups.
func (b *bounder) load(n *model.Node, s, i int) (done, tail int64, price float64) {
	m := b.m
	b.epoch++
	last := m.LastClass(n, i)
	if last >= 0 {
		b.stamp[last] = b.epoch
	}
	var work, setups int64
	var dearest model.Setup
	head, tail := int64(math.MaxInt64), int64(math.MaxInt64)
	for j, through := range b.through {
		at := j*m.M + i
		if int(through) > s || m.Jobs[j].From > i {
			continue
		}
		work, head, tail = work+m.Time[at], min(head, b.head[at]), min(tail, b.tail[at])
		if class := m.Class[at]; class >= 0 {
			// The first job of each class must follow another class.
			setup := b.anyIn[i][class]
			if b.stamp[class] != b.epoch {
				setup, b.stamp[class] = b.otherIn[i][class], b.epoch
			}
			setups, price = setups+setup.Time, price+setup.Price
			dearest = model.Setup{Time: max(dearest.Time, setup.Time), Price: max(dearest.Price, setup.Price)}
		}
	}
	free := m.Free(n)[i]
	if head == math.MaxInt64 {
		return free, 0, 0
	}
	if last < 0 {
		price -= dearest.Price
	}
	// The first setup may be absent, or run while the station waits.
	done = max(free, head) + work + setups - dearest.Time
	if last >= 0 && m.Running == nil {
		done = max(done, m.WorkLeft(n, i)+work+setups)
	}
	return done, tail, price
}

func (b *bounder) byJob() (end int64) {
	m := b.m
	for j, through := range b.through {
		if through == 0 {
			end = max(end, b.head[j*m.M]+m.Time[j*m.M]+b.tail[j*m.M])
		}
	}
	return end
}

func (b *bounder) byLaunch(n *model.Node) int64 {
	m := b.m
	shortest := int64(math.MaxInt64)
	for j, through := range b.through {
		if through == 0 {
			shortest = min(shortest, m.Time[j*m.M]+b.tail[j*m.M])
		}
	}
	if m.Served(n, 0) == m.N {
		return 0
	}
	return b.firstHead[0] + int64(m.N-1)*m.Launch + shortest
}

// lateness lets each job go next on its own. For flow time it also queues them at each station, shortest first.
func (b *bounder) lateness(n *model.Node) (total float64) {
	m, free := b.m, b.m.Free(n)
	b.exits = b.exits[:0]
	var alone, arrivals float64
	for j, through := range b.through {
		var exit int64
		if int(through) < len(m.Segments) {
			for i := max(m.Segments[through].First, m.Jobs[j].From); i < m.M; i++ {
				at := j*m.M + i
				exit = max(exit, max(free[i], b.head[at])+m.Time[at]+b.tail[at])
			}
			alone, arrivals = alone+float64(exit), arrivals+float64(m.Jobs[j].Arrival)
			total += m.Tardiness * float64(max(exit, m.Jobs[j].Due)-m.Jobs[j].Due)
		}
		b.exits = append(b.exits, exit)
	}
	exits := alone
	for s := 0; s < len(m.Segments) && m.Flow > 0; s++ {
		for i := m.Segments[s].First; i <= m.Segments[s].Last; i++ {
			exits = max(exits, b.queued(s, i, max(free[i], b.firstHead[i])))
		}
	}
	return total + m.Flow*(exits-arrivals)
}

func (b *bounder) queued(s, i int, clock int64) (exits float64) {
	m := b.m
	b.times = b.times[:0]
	for j, through := range b.through {
		if int(through) <= s && m.Jobs[j].From <= i {
			b.times = append(b.times, m.Time[j*m.M+i])
			exits += float64(b.tail[j*m.M+i])
		} else {
			exits += float64(b.exits[j])
		}
	}
	slices.Sort(b.times)
	for _, t := range b.times {
		clock += t
		exits += float64(clock)
	}
	return exits
}
