package line

import "slices"

// Rework says what can go wrong with a job that is finished at a station. Each pass is a draw of its own. The zero value is none.
type Rework struct {
	// Share is the probability that the job needs rework, and Scrap that it leaves the line at once.
	Share, Scrap float64
	// Time is spent in a bay. The zero value takes none.
	Time Distribution
	// Bays is unlimited if 0. A job blocks its machine until it gets a bay, and keeps the bay until it moves on.
	Bays int
	// BackTo names this station or one upstream, from which the job then goes down the line again.
	// If it is empty, the job goes on from the bay.
	BackTo string
}

func (r *Rework) happens() bool { return r.Share > 0 || r.Scrap > 0 }

func (f *Faults) rework(path string, stations []Station, i int) {
	r := &stations[i].Rework
	before := len(*f)
	for _, p := range []struct {
		key   string
		share float64
	}{{"share", r.Share}, {"scrap", r.Scrap}} {
		if !(p.share >= 0 && p.share <= 1) {
			f.add(path+"."+p.key, "%v is no probability; write a number from 0 to 1, such as 0.12 for 12%%", p.share)
		}
	}
	f.distribution(path+".time.", r.Time)
	if r.Bays < 0 || r.Bays > maxPlaces {
		f.add(path+".bays", "%d is no number of bays; write 1 to %d, or leave it out for no limit", r.Bays, maxPlaces)
	}
	// Decimal shares that sum to 1 can lie a rounding error above it.
	const slack = 1e-12
	switch {
	case len(*f) > before:
	case r.Share+r.Scrap > 1+slack:
		f.add(path, "share %v and scrap %v sum to more than 1, but a job meets at most one of the two; lower one of them", r.Share, r.Scrap)
	case r.Share == 1 && r.BackTo != "":
		f.add(path+".share", "every job would go back to %q for ever; write a share below 1", r.BackTo)
	}
	if r.BackTo == "" {
		return
	}
	var allowed []string
	for _, s := range stations[:i+1] {
		allowed = append(allowed, s.Name)
	}
	switch at := slices.IndexFunc(stations, func(s Station) bool { return s.Name == r.BackTo }); {
	case at < 0:
		f.add(path+".back_to", "no station is named %q; use one of %s", r.BackTo, quoted(allowed))
	case at > i:
		f.add(path+".back_to", "%q lies downstream of %q, and a job cannot skip stations; use one of %s", r.BackTo, stations[i].Name, quoted(allowed))
	}
}

// loops refuses loops that multiply to more passes than any run could finish, which nested ones do long before a share reaches 1.
func (f *Faults) loops(stations []Station) {
	// visits[i] is the mean number of visits that it takes to get one job past the first i stations.
	visits := make([]float64, len(stations)+1)
	for i := range stations {
		r := &stations[i].Rework
		visits[i+1] = visits[i] + 1
		if r.BackTo == "" {
			continue
		}
		from := slices.IndexFunc(stations, func(s Station) bool { return s.Name == r.BackTo })
		if visits[i+1] += (visits[i+1] - visits[from]) * r.Share / (1 - r.Share); visits[i+1] > maxVisits {
			f.add(stationPath(i)+".rework.share", "a job would make about %.2g visits before it gets past %q, so the loop never ends in practice; lower the share", visits[i+1], stations[i].Name)
			return
		}
	}
}
