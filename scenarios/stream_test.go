package scenarios

import (
	"bytes"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// A reader that waited for more than a line would deadlock the bubble.
func TestSlowPipe(t *testing.T) {
	s := lineOnly(t, twoStations)
	for _, chunks := range [][]string{
		{"id\nA\n", "B\n"}, {"Title\r\nid;a\r\nA;1\r\n", "B;2\r\n"}, {"id\rA\r", "B\r"}, {"id,model\nA,\xe9\n", "B,\xe9\n"},
		{"\xff\xfei\x00d\x00\n\x00A\x00\n\x00", "B\x00\n\x00"}, {`{"id": "A"}` + "\n", `{"id": "B"}` + "\n"},
	} {
		synctest.Test(t, func(t *testing.T) {
			r, w := io.Pipe()
			defer func() { _ = w.Close() }()
			go io.WriteString(w, chunks[0]) //nolint:errcheck // The reader would miss it.
			st := must(s.ReadStream("-", r, func(string) {}))(t)
			equal(t, must(st.Next())(t).ID, "A")
			go io.WriteString(w, chunks[1]) //nolint:errcheck // The reader would miss it.
			equal(t, must(st.Next())(t).ID, "B")
		})
	}
}

func TestRowsShareOnlyEqualAttributes(t *testing.T) {
	s := parsed(t, oneJob+"stations: [{name: a, time: 0, setup: {by: p, cost: 1}}, {name: b, time: 0, setup: {by: q, cost: 1}}]\nmodels: [{name: m, q: z}]")
	st := must(s.ReadStream("-", strings.NewReader("model,p,q\n,ab,\n,a,b\nm,ab,\nm,,\nm,ab,c\n,ab,\n"), func(string) {}))(t)
	var got []map[string]string
	for _, job := range must(Collect(st))(t) {
		got = append(got, job.Attributes)
	}
	equal(t, fmt.Sprint(got), "[map[p:ab] map[p:a q:b] map[p:ab q:z] map[q:z] map[p:ab q:c] map[p:ab]]")
}

// endless is a table in which no id, model or colour comes twice.
type endless struct {
	bytes.Buffer
	rows int
}

func (e *endless) Read(p []byte) (int, error) {
	for ; e.Len() < len(p); e.rows++ {
		_, _ = fmt.Fprintf(e, "J%d,m%[1]d,%[1]d,1,c%[1]d\n", e.rows)
	}
	return e.Buffer.Read(p)
}

func TestStreamMemoryIsBounded(t *testing.T) {
	s := lineOnly(t, tableLine)
	st := must(s.ReadStream("-", io.MultiReader(strings.NewReader("id,model,arrival,weld,colour\n"), &endless{}), func(string) {}))(t)
	defer func() { _ = st.Close() }()
	heapAfter := func(rows int) int64 {
		for range rows {
			must(st.Next())(t)
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	// The shared attributes come and go within 4 MB.
	if early, late := heapAfter(1), heapAfter(200_000); late-early > 5<<20 {
		t.Errorf("the heap grew by %d bytes", late-early)
	}
}

func BenchmarkReadStream(b *testing.B) {
	const rows, header, row = 300_000, "id,arrival,weld,top coat,colour\n", "J%d,%s,%d,2.5,c%d\n"
	s := lineOnly(b, tableLine)
	number := func(k int) string { return fmt.Sprint(k, ".5") }
	clock := func(layout string) func(int) string {
		return func(k int) string { return time.Unix(1.777e9+int64(k), 0).UTC().Format(layout) }
	}
	for _, c := range []struct {
		name, header, row string
		arrival           func(int) string
	}{
		{"numbers", header, row, number},
		{"iso", header, row, clock(time.DateTime)},
		{"dotted", header, row, clock("02.01.2006 15:04:05")},
		{"json", "", `{"id": "J%d", "arrival": %s, "times": [%d, 2.5], "colour": "c%d"}` + "\n", number},
	} {
		b.Run(c.name, func(b *testing.B) {
			data := []byte(c.header)
			for k := range rows {
				data = fmt.Appendf(data, c.row, k, c.arrival(k), k%9, k%7)
			}
			b.ReportAllocs()
			for b.Loop() {
				st := must(s.ReadStream("-", bytes.NewReader(data), func(string) {}))(b)
				for range rows {
					if _, err := st.Next(); err != nil {
						b.Fatal(err)
					}
				}
			}
			b.ReportMetric(float64(rows*b.N)/b.Elapsed().Seconds(), "rows/s")
		})
	}
}
