package scenarios

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
)

const (
	twoOrders = "id,model,quantity,press\nA1,lid,1,3.5\nA2,tub,1,2\n"
	bothRead  = "A1[3.5 1]@0 A2[2 1]@0"
)

// exports are tables as plants save them. One without jobs is refused with the message.
var exports = []struct{ name, settings, data, jobs, message string }{
	{"total", "", twoOrders + "Total,,2,5.5\n", bothRead, "line 4 is passed over"},
	{"total without a word", "", twoOrders + ",,2,5.5\n", bothRead, "line 4 is passed over"},
	{"total in an unknown language", "", twoOrders + "Iomlán,,2,5.5\n", bothRead, "line 4 is passed over"},
	{"total and mean", "", twoOrders + "Summe:,,2,5.5\nAverage,,1,2.75\n", bothRead, "line 5 is passed over"},
	{"subtotals", "", "id,model,press\nA1,lid,3.5\nlid Total,,3.5\nA2,tub,2\ntub Total,,2\nGrand Total,,5.5\n", bothRead, "line 6 is passed over"},
	{"footers", "", twoOrders + "Page 1 of 1,,,\n(2 rows affected)\nDieser Auszug gilt nur intern,,,\n", bothRead, "line 6 is passed over"},
	{"a sum by chance", "", "id,model,press\nA1,lid,1\nA2,tub,2\nA3,,3\n", "A1[1 1]@0 A2[2 1]@0 A3[3 1]@0", ""},
	{"a job with only a name", "", twoOrders + "A3 end cap,,,\n", bothRead + " A3 end cap[1 1]@0", "read as a job"},
	{"a long name or a remark", "", "model,press\nlid,1\nlarge steel garden tub,\n", "", "set demand.totals"},
	{"a job called Total", "", twoOrders + "Total,lid,1,2\n", bothRead + " Total[2 1]@0", "demand.totals"},
	{"a total in doubt", "", "id,press\nA1,3.5\nA2,2\nTotal,9\n", "", "set demand.totals to skip or keep"},
	{"doubt skipped", "totals: skip", "id,press\nA1,3.5\nA2,2\nTotal,9\n", bothRead, "passed over"},
	{"total kept", "totals: keep", "id,press\nA1,3.5\nA2,2\nSum,5.5\n", bothRead + " Sum[5.5 1]@0", ""},
	{"total on top", "", "id,press\nTotal,5.5\nA1,3.5\nA2,2\n", "", "total of those below"},
	{"parameters", "", "Model,any\n\n" + twoOrders, bothRead, "header is on line 3"},
	{"stated header", "header_row: 3", "id,press\nX,1\n" + twoOrders, bothRead, ""},
	{"two rows", "", "id,Times (s),\n,press,coat\nA1,210,60\nA2,120,60\n", bothRead, "one header"},
	{"groups above", "", "Order,Times [s],\nid,press,coat\nA1,210,60\nA2,120,60\n", bothRead, "seconds"},
	{"row of units", "", "id,press\n,[s]\nA1,210\nA2,120\n", bothRead, "seconds"},
	{"unit", "", "id,Press (s),coat_h\nA1,210,0.5\n", "A1[3.5 30]@0", "seconds"},
	{"mapped unit", "columns: {press: Cycle (sec)}", "id,Cycle (sec)\nA1,210\nA2,120\n", bothRead, "seconds"},
	{"rules", "", "---------\n|id|press|\n|--------|\n|A1|3,5  |\n|A2|2    |\n|* |5,5  |\n---------\n", bothRead, "rules of dashes"},
	{"quotes", "", "id,press,note\n=\"A1\",3.5,3/4\" hose\nA2,2,\"big\" one\n", bothRead, "in their quotes"},
	{"null", "", "id,press,coat,due\nA1,3.5,NULL,-\nA2,2,\\N,NULL\n", bothRead, "read as empty"},
	{"row per station", "", "id,station,Time [s]\nA1,press,210\nA1,Coat,60\nA2,press,120\n", bothRead, "each job and station"},
	{"station twice", "", "id,station,time\nA1,press,1\nA1,press,2\n", "", "already has a time"},
	{"date and time", "columns: {arrival: In time}", "id,In date,In time\nA,2026-06-01,07:00\nB,2026-06-02,07:05\n", "A[1 1]@0 B[1 1]@1445", "together"},
	{"stated pair", "columns: {arrival: [P, Q]}", "id,P,Q\nA,20260601,070000\nB,20260602,70500\n", "A[1 1]@0 B[1 1]@1445", ""},
	{"a zone named once", "", "id,arrival\nA,2026-06-01 07:00 CEST\nB,1. Juni 2026 07:05\nC,20260601T060000Z\n", "A[1 1]@0 B[1 1]@5 C[1 1]@60", "time_zone"},
	{"unix", "", "id,arrival\nA,1780000000\nB,1780000600\n", "A[1 1]@0 B[1 1]@10", "Unix"},
	{"year in doubt", "", "id,arrival\nA,26-06-01\nB,26-06-02\n", "", "year-first"},
	{"year first", "dates: year-first", "id,arrival\nA,26-06-01\nB,26-06-02\n", "A[1 1]@0 B[1 1]@1440", ""},
	{"year last", "", "id,arrival\nA,26-06-26\nB,27-06-26\n", "A[1 1]@0 B[1 1]@1440", "year last"},
	{"no year", "", "id;press;arrival\nA;1,5;21.06.\n", "", "without a year"},
	{"date or number", "", "id,arrival\nA,260601\n", "A[1 1]@260601", "look like dates"},
}

func TestExports(t *testing.T) {
	for _, c := range exports {
		for _, piped := range []bool{false, true} {
			t.Run(fmt.Sprint(c.name, " ", piped), func(t *testing.T) {
				s := lineOnly(t, "time_unit: min\nstations: [{name: press, time: 1}, {name: coat, time: 1}]\ndemand: {"+c.settings+"}")
				var notes string
				var jobs []line.Job
				open := func(note func(string)) (*Stream, error) {
					return s.OpenStream(write(t, t.TempDir(), "jobs", c.data), note)
				}
				if piped {
					open = func(note func(string)) (*Stream, error) { return s.ReadStream("jobs", strings.NewReader(c.data), note) }
				}
				st, err := open(func(note string) { notes += note + "\n" })
				if err == nil {
					defer func() { _ = st.Close() }()
					jobs, err = Collect(st)
				}
				if c.jobs == "" {
					refused(t, err, c.message)
					return
				}
				equal(t, each(must(jobs, err)(t), func(j line.Job) string { return fmt.Sprintf("%s%v@%v", j.ID, j.Times, j.Arrival) }), c.jobs)
				if !strings.Contains(notes, c.message) || c.message == "" && notes != "" {
					t.Errorf("notes %q, want %q", notes, c.message)
				}
			})
		}
	}
}
