package lanes

import "github.com/linesim/linesim/internal/sequence"

// shifts prices all but the setups, for one job in each open turn of a draft at once.
type shifts struct {
	marks [][]mark
	// places lists for each mark where it stands. Closed turns are negative.
	places [][]int32
	used   []int32
	// prices is by open turn, and for the end.
	prices []float64
	counts []int32
}

func (s *shifts) reset(t *tables) {
	s.forget()
	s.marks, s.places = t.marks, resized(s.places, len(t.lists))
}

func (s *shifts) forget() {
	for _, list := range s.used {
		s.places[list] = s.places[list][:0]
	}
	s.used = s.used[:0]
}

// price fills prices, and returns the first open turn that keeps all jobs within their bounds.
func (s *shifts) price(g *sequence.Gate, d *draft, job int, timed bool) (first int) {
	n := len(d.open)
	s.prices = resized(s.prices, n+2)
	clear(s.prices)
	if len(g.Windows) > 0 {
		s.part(g, d)
		for _, m := range s.marks[g.Jobs[job].Class] {
			s.crowd(&g.Windows[m.window], s.places[m.list], n)
		}
	}
	first = max(0, g.Jobs[job].Earliest-d.closed)
	if timed {
		first = max(first, s.delay(g, d, job))
	}
	return first
}

// part credits the violations that a job in between eases.
func (s *shifts) part(g *sequence.Gate, d *draft) {
	s.forget()
	for at := -len(d.past); at < len(d.open); at++ {
		var class int
		if at < 0 {
			class = d.past[len(d.past)+at]
		} else {
			class = int(d.open[at].class)
		}
		for _, m := range s.marks[class] {
			s.places[m.list] = append(s.places[m.list], int32(at))
			w, places := &g.Windows[m.window], s.places[m.list]
			if len(places) == 1 {
				s.used = append(s.used, m.list)
			}
			if at >= 0 && len(places) > w.AtMost {
				if from := int(places[len(places)-1-w.AtMost]); at-from < w.In {
					s.prices[max(0, from+1)] -= w.Weight
					s.prices[at+1] += w.Weight
				}
			}
		}
	}
	for at := range d.open {
		s.prices[at+1] += s.prices[at]
	}
}

// crowd charges for each window around the new job in which the In − 1 others already reach the rule's limit.
func (s *shifts) crowd(w *sequence.Window, places []int32, n int) {
	prices := s.prices[:n+1]
	if w.AtMost == 0 {
		for at := range prices {
			prices[at] += float64(w.Weight * float64(w.In))
		}
		return
	}
	// The others of a window start at some turn. Each stretch of starts that are full adds to the second differences of the count.
	s.counts = resized(s.counts, n+1)
	clear(s.counts)
	count, slope, done := int32(0), int32(0), -w.In
	bend := func(at int, by int32) {
		if at < 0 {
			count, slope = count-by*int32(at), slope+by
		} else if at <= n {
			s.counts[at] += by
		}
	}
	for k := w.AtMost - 1; k < len(places); k++ {
		if from, to := max(done+1, int(places[k])-w.In+2), int(places[k-w.AtMost+1]); from <= to {
			bend(from, 1)
			bend(to+1, -1)
			bend(from+w.In, -1)
			bend(to+1+w.In, 1)
			done = to
		}
	}
	for at := range prices {
		slope += s.counts[at]
		count += slope
		prices[at] += float64(w.Weight * float64(count))
	}
}

// delay charges for the job's own lateness, and for that and the parking of those it overtakes. It returns the first turn that makes none too late.
func (s *shifts) delay(g *sequence.Gate, d *draft, job int) (first int) {
	// Each job counts for the turns up to its own, so all get the sum and those behind it give it back.
	sum, furthest := 0.0, d.furthest
	for at, e := range d.open {
		j, turn := &g.Jobs[e.job], d.closed+at
		s.prices[at] += g.Late(&g.Jobs[job], turn) - sum
		if turn >= j.Latest {
			first = at + 1
		}
		if turn >= j.Listed {
			sum += g.Displacement
		}
		if turn >= j.Due {
			sum += g.Tardiness
		}
		if e.job > furthest && !j.Parked {
			sum += g.Parking
		}
		furthest = max(furthest, e.job)
	}
	for at := range d.open {
		s.prices[at] += sum
	}
	s.prices[len(d.open)] += g.Late(&g.Jobs[job], d.closed+len(d.open))
	return first
}
