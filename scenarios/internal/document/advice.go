package document

import (
	"cmp"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/tree"
)

// advice holds the mends for words that people try as keys. A word that follows a block's key applies only in that block.
var advice = []struct{ words, mend string }{
	{"stations.capacity stations.slots", "write machines: N for jobs that are worked on at once, or conveyor: {capacity: N} for jobs that wait behind the station"},
	{"buffers.capacity buffers.slots buffers.size buffers.length", "write places: N, or lanes: [6, 6] for lanes that each keep their order"},
	{"rework.capacity rework.places rework.machines rework.slots", "write bays: N"},
	{"conveyor.slots conveyor.places conveyor.size", "write capacity: N"},
	{"conveyor.time conveyor.speed conveyor.length", "a conveyor has a travel time and a capacity in jobs, so write travel and capacity"},
	{"objective.changeovers objective.changeover objective.setups", "give each setup a cost of 1, and weigh setup_cost"},
	{"objective.throughput objective.jph objective.rate", "weigh makespan, which for the same jobs falls as throughput rises"},
	{"objective.parkings objective.parking", "write job_changes, which counts the parkings"},
	{"objective.positions_behind", "write displacement, which adds up the positions behind"},
	{"objective.wip objective.work_in_progress", "weigh flow_time, which rises with the work in progress"},
	{"objective.spacing objective.rules objective.ratios objective.rule_violations", "write violations"},
	{"capacity", "a station has machines, a conveyor a capacity, a buffer places or lanes, and the whole line demand.pallets"},
	{"takt takt_time tact cycle cycle_time rate jph pace speed", "write a station's time for the work on one job, or demand.launch_interval for the pace at which jobs enter"},
	{"stations.times stations.duration stations.processing_time stations.process_time", "write time, or give times to the models or jobs"},
	{"mtbf mttf", "write the station's failures: {between: {dist: exponential, mean: …}, repair: …}"},
	{"mttr downtime stations.repair", "write the time down as the station's failures.repair, beside between or availability"},
	{"availability uptime breakdowns", "write the station's failures: {availability: 0.98, repair: …}"},
	{"oee efficiency", "give its parts: a station's failures.availability, its time, and its rework"},
	{"oven ovens dryer tunnel", "an oven for 40 jobs is a station with machines: 40, and the time that each job stays"},
	{"parallel servers booths robots stations.count stations.quantity", "write the station's machines: N"},
	{"operator operators worker workers staff crew labour labor resources", "people and shared resources are not modelled; where each works on a job alone, count them as a station's machines"},
	{"batch batches batch_size lot lot_size", "working on several jobs as one batch is not modelled; setup.purge or a spacing rule limits a run of like jobs, and machines work on several at once"},
	{"route routes routing skip bypass", "routes are not modelled, since every job visits every station; give a job a time of 0 where it has no work"},
	{"maintenance", "planned stops of one station are not modelled; use failures with by: clock, or shifts.breaks for the whole line"},
	{"stations.shifts stations.breaks", "shifts of one station are not modelled; write shifts at the top, for the whole line"},
	{"priority priorities", "priorities are not modelled; give jobs due dates, or a spacing rule a weight"},
	{"changeover changeovers stations.setup_time stations.setup_cost", "write a station's setup: {by, time, cost}, which the objective weighs as setup_time and setup_cost"},
	{"purge cleaning batch_limit", "write the station's setup.purge: {every: N}"},
	{"rework.probability rework.rate rework.percent", "write share, such as 0.12"},
	{"scrap scrap_rate yield defects defect_rate reject rejects quality rework_rate", "write the station's rework: {share, scrap}, with the shares that are reworked and scrapped"},
	{"rework.to rework.return rework.return_to rework.goto rework.loop", "write back_to: STATION"},
	{"spacing.max spacing.most spacing.limit spacing.window spacing.of spacing.out_of spacing.every spacing.ratio", "write at_most: 1, in: 3 for one job in three"},
	{"spacing.option spacing.attribute", "write by, and value for the one that counts"},
	{"ratio ratios rules constraints options spacing", "write a station's spacing: [{by: sunroof, value: yes, at_most: 1, in: 3}]"},
	{"stations.buffer stations.buffers stations.places stations.lanes", "list buffers at the top, each with after: [STATION] and places or lanes"},
	{"stations.travel", "write conveyor: {travel: …}"},
	{"buffers.before buffers.between buffers.at buffers.station", "write after: [STATION], with the station in front of the buffer, or entry"},
	{"buffers.fifo", "write lanes, each of which keeps its order"},
	{"wip max_wip conwip carriers skids pallets", "write demand.pallets: N, the most jobs in the line"},
	{"until end run_length run_time demand.duration demand.horizon", "write demand.until for the end of the run"},
	{"warmup warm_up", "give --warm-up on the command line; demand.already_built is for jobs that went before"},
}

// advise returns the mend for an unknown key that means something to people in a plant, or "".
func advise(unknown *tree.Node) string {
	word := strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(unknown.Key))
	block := strings.TrimRight(strings.TrimSuffix(unknown.Path(), unknown.Key), ".[]0123456789")
	block = block[strings.LastIndexByte(block, '.')+1:]
	find := func(word string) string {
		for _, a := range advice {
			if slices.Contains(strings.Fields(a.words), word) {
				return a.mend
			}
		}
		return ""
	}
	// There a word names a figure, and no advice on describing the line would help.
	if block == "objective" {
		return find(block + "." + word)
	}
	return cmp.Or(find(block+"."+word), find(word))
}
