package scenarios

import (
	"cmp"
	"io"
	"math"
	"slices"
	"sort"
	"strconv"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

// generator is the demand.generate block.
type generator struct {
	count                    int
	mix                      weighted[line.Job]
	attributes               []weighted[string]
	sizes                    weighted[float64]
	interarrival, burst, due line.Distribution
	// block is how many recorded jobs in a row are drawn at a time; 0 draws from the mix.
	block int
}

// weighted is a choice among values.
type weighted[T any] struct {
	name   string
	values []T
	upTo   []float64
}

func (w *weighted[T]) add(value T, weight float64) {
	if weight > 0 {
		w.values, w.upTo = append(w.values, value), append(w.upTo, weight+w.total())
	}
}

func (w *weighted[T]) total() float64 {
	if len(w.upTo) == 0 {
		return 0
	}
	return w.upTo[len(w.upTo)-1]
}

func (w *weighted[T]) pick(stream *draw.Stream, number int) T {
	if len(w.values) == 1 {
		return w.values[0]
	}
	return w.values[min(len(w.values)-1, sort.SearchFloat64s(w.upTo, stream.At(number)*w.total()))]
}

func decodeWeighted[T any](n *tree.Node, value func(*tree.Node) T) weighted[T] {
	w := weighted[T]{name: n.Key}
	for _, item := range n.Entries() {
		w.add(value(item), item.Need("write a weight such as 1").Amount(1))
	}
	if n.Has() && w.values == nil {
		n.Fail("nothing has a weight above 0; give weights such as {a: 3, b: 1}")
	}
	return w
}

func (s *Scenario) decodeGenerator(n *tree.Node, recorded bool) {
	g := &generator{count: n.Get("count").Need("say how many jobs to generate").Count(1, maxCount, 1)}
	s.generator = g
	if s.shuffle {
		s.document.Find("demand.shuffle").Fail("generated jobs come in random order already; remove shuffle")
	}
	if recorded {
		block := n.Only("count", "block").Get("block").Need("beside jobs or a file, generate draws blocks of that many jobs from them; write block: 50, or keep one kind of demand")
		g.block = block.Count(1, maxCount, 1)
		return
	}
	if n.Only("count", "mix", "attributes", "sizes", "interarrival", "burst", "due", "block"); n.Get("block").Has() {
		n.Get("block").Fail("there are no recorded jobs to draw blocks from; add demand.file or demand.jobs")
	}
	if week := s.timing.week; week != nil && len(week.DaysOff) > 0 && !s.timing.clock(s.TimeUnit, cell.Moment{}).Dated() {
		s.document.Find("shifts.days_off").Fail("days_off has dates, but generated jobs have none; set start, such as 2026-03-02 06:00")
	}
	g.interarrival, g.burst, g.due = decodeDistribution(n.Get("interarrival"), false), decodeDistribution(n.Get("burst"), false), decodeDistribution(n.Get("due"), false)
	if n.Get("burst").Has() {
		n.Get("interarrival").Need("bursts need the mean time between jobs")
	}
	g.mix = decodeWeighted(n.Get("mix"), func(item *tree.Node) line.Job { return s.defaults.job(item.Key) })
	if !n.Get("mix").Has() {
		for _, name := range s.defaults.order {
			g.mix.add(s.defaults.job(name), 1)
		}
		if g.mix.values == nil {
			g.mix.add(s.defaults.job(""), 1)
		}
	}
	g.sizes = decodeWeighted(n.Get("sizes"), func(item *tree.Node) float64 {
		size, err := strconv.ParseFloat(item.Key, 64)
		if err != nil || !(size >= 0 && size <= 1e15) {
			item.Fail("%q is no size; write sizes and their weights, such as {1: 4, 2: 3}", item.Key)
		}
		return size
	})
	for _, attribute := range n.Get("attributes").Entries() {
		if !slices.Contains(s.defaults.attributes, attribute.Key) {
			attribute.Fail("no setup goes by this attribute; %s", spell.Hint(attribute.Key, s.defaults.attributes))
		}
		g.attributes = append(g.attributes, decodeWeighted(attribute.Need("give its values weights"), func(item *tree.Node) string { return item.Key }))
	}
	if n.Err() == nil {
		s.checkGenerator(n)
	}
}

// checkGenerator tries each model and each value once, so that no fault waits for a rare draw.
func (s *Scenario) checkGenerator(n *tree.Node) {
	g, check := s.generator, s.Problem.Line.JobCheck()
	// A value is fine if every station at which some model has work takes it, so one job can try them for all models.
	busiest := line.Job{ID: "of the mix", Times: slices.Clone(s.defaults.zeros)}
	for _, job := range g.mix.values {
		job.ID = "of the mix"
		if i := slices.Index(job.Times, noTime); i >= 0 {
			n.Get("mix").Get(job.Model).Fail("the model %q has no time at %q; %s", job.Model, s.Problem.Line.Stations[i].Name, s.timeMend(job.Model))
			continue
		}
		own := false
		for _, a := range g.attributes {
			setAttribute(&job, a.name, a.values[0], &own)
		}
		for _, fault := range check(&job) {
			n.Get("mix").Fail("%s", fault.Message)
		}
		for i, t := range job.Times {
			busiest.Times[i] = max(busiest.Times[i], t)
		}
	}
	for _, a := range g.attributes {
		// Stations that go by other attributes would only report those as missing.
		job := busiest
		job.Times = slices.Clone(busiest.Times)
		for i := range job.Times {
			if s.Problem.Line.Stations[i].Setup.By != a.name {
				job.Times[i] = 0
			}
		}
		for _, value := range a.values {
			job.Attributes = map[string]string{a.name: value}
			for _, fault := range check(&job) {
				n.Get("attributes").Get(a.name).Fail("%s", fault.Message)
			}
		}
	}
}

// generated is one draw of a generator's jobs.
type generated struct {
	*generator
	recorded                                  []line.Job
	models, sizes, gaps, bursts, dues, blocks *draw.Stream
	attributes                                []*draw.Stream

	number  int
	arrival line.Time
	// Of the present burst or block: its number, its size, the jobs left, and the recorded job last used.
	group, size, left, at int
	batch                 []line.Job
}

func (g *generator) draw(seed uint64, recorded []line.Job) *generated {
	// Listed jobs may stand in any order, but gaps lie between neighbours in time.
	if earlier := func(a, b line.Job) int { return cmp.Compare(a.Arrival, b.Arrival) }; !slices.IsSortedFunc(recorded, earlier) {
		recorded = slices.SortedStableFunc(slices.Values(recorded), earlier)
	}
	d := &generated{
		generator: g, recorded: recorded, models: draw.Unit(seed, draw.Model, 0), sizes: draw.Unit(seed, draw.Size, 0), blocks: draw.Unit(seed, draw.Block, 0),
		gaps: draw.New(g.interarrival, seed, draw.Interarrival, 0), bursts: draw.New(g.burst, seed, draw.Burst, 0), dues: draw.New(g.due, seed, draw.Due, 0),
	}
	for k := range g.attributes {
		d.attributes = append(d.attributes, draw.Unit(seed, draw.Attribute, k))
	}
	return d
}

func (g *generated) Next() (*line.Job, error) {
	if g.number == g.count {
		return nil, io.EOF
	}
	if len(g.batch) == 0 {
		g.allocate()
	}
	job := &g.batch[0]
	id := job.ID
	if g.batch = g.batch[1:]; g.block > 0 {
		g.resample(job)
	} else {
		g.invent(job)
	}
	g.number++
	job.ID = id
	return job, nil
}

// allocate makes many jobs, and their ids, with one allocation each.
func (g *generated) allocate() {
	const most, longestID = 128, 10
	g.batch = make([]line.Job, min(most, g.count-g.number))
	var ends [most + 1]int
	digits := make([]byte, 0, most*longestID)
	for k := range g.batch {
		digits = strconv.AppendInt(digits, int64(g.number+k+1), 10)
		ends[k+1] = len(digits)
	}
	ids := string(digits)
	for k := range g.batch {
		g.batch[k].ID = ids[ends[k]:ends[k+1]]
	}
}

func (g *generated) advance(gap line.Time) { g.arrival = min(g.arrival+gap, 2*line.MaxTime) }

func (g *generated) invent(job *line.Job) {
	*job = g.mix.pick(g.models, g.number)
	if g.generator.sizes.values != nil {
		job.Size = g.generator.sizes.pick(g.sizes, g.number)
	}
	for k := range g.attributes {
		a := &g.generator.attributes[k]
		job.Attributes = withAttribute(job.Attributes, a.name, a.pick(g.attributes[k], g.number))
	}
	if g.left == 0 && g.gaps != nil {
		// The gap after a burst is as long as the gaps of its jobs would have been, so bursts leave the load as it is.
		g.advance(line.TimeOf(float64(g.size) * g.gaps.At(g.group)))
		if g.size = 1; g.bursts != nil {
			g.size = int(max(1, min(maxCount, math.Round(g.bursts.At(g.group)))))
		}
		g.left = g.size
		g.group++
	}
	g.left--
	if job.Arrival = g.arrival; g.dues != nil {
		job.Due, job.HasDue = g.arrival+line.TimeOf(g.dues.At(g.number)), true
	}
}

// resample is the circular block bootstrap: runs of recorded jobs keep their order and their gaps.
func (g *generated) resample(job *line.Job) {
	n := len(g.recorded)
	if g.at = (g.at + 1) % n; g.left == 0 {
		g.at, g.left = min(n-1, int(g.blocks.At(g.group)*float64(n))), g.block
		g.group++
	}
	g.left--
	*job = g.recorded[g.at]
	if gap := (g.recorded[n-1].Arrival - g.recorded[0].Arrival) / line.Time(max(1, n-1)); g.number > 0 {
		if g.at > 0 {
			gap = job.Arrival - g.recorded[g.at-1].Arrival
		}
		g.advance(gap)
	}
	moveArrival(job, g.arrival)
}

// moveArrival keeps the time that the job is allowed.
func moveArrival(job *line.Job, arrival line.Time) {
	if job.HasDue {
		job.Due += arrival - job.Arrival
	}
	job.Arrival = arrival
}
