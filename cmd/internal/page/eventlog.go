package page

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"strconv"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

const (
	// logBytes is for all runs of a page together. Base64 makes it 8 MB, which leaves 2 MB for the rest.
	logBytes = 6_000_000
	// logEvents keeps the time that a browser takes to read one run near a second.
	logEvents = 750_000
	// logBatch is how much text is compressed at once, and so bounds how far an event log overruns its room.
	logBatch = 32 << 10
	nameRoom = 60
)

// logKinds holds the events in an event log. Their indices are the codes that eventlog.js reads.
var logKinds = [...]sim.EventKind{sim.Enter, sim.Setup, sim.Start, sim.Finish, sim.Fail, sim.Repair, sim.Leave, sim.Park, sim.Rework, sim.Return, sim.Scrap}

// eventLog is the beginning of a run as one flat, gzipped JSON array. An event is its code, its stop, the time since
// the event before, and its machine, or -1 in a bay and on the way back. There and for Enter, the job's number follows, and on its
// first entry a list of its id and traits. Setup adds how long ago it began and how long it takes; Park adds the place or lane, and Rework the bay.
type eventLog struct {
	traits []string
	room   int
	text   []byte
	packed bytes.Buffer
	packer *gzip.Writer

	events, jobs int
	now          line.Time
	// cut reports that the run went on after the event log was full.
	cut bool
}

func newEventLog(traits []string, room int) *eventLog {
	t := &eventLog{traits: traits, room: room, text: []byte{'['}}
	t.packer = gzip.NewWriter(&t.packed)
	return t
}

// record is told whether the event brings a job into the line.
func (t *eventLog) record(e *sim.Event, launch bool) {
	if t.cut {
		return
	}
	for code, kind := range logKinds {
		// A bay is drawn alike whether its job is finished or not.
		if kind != e.Kind || kind == sim.Finish && e.Holder != sim.Machine {
			continue
		}
		if t.cut = t.events == logEvents || t.packed.Len() >= t.room; !t.cut {
			t.add(code, e, launch)
		}
		return
	}
}

func (t *eventLog) add(code int, e *sim.Event, launch bool) {
	t.numbers(int64(code), int64(e.Stop), int64(e.Time-t.now))
	t.events, t.now = t.events+1, e.Time
	if e.Holder == sim.Machine {
		t.numbers(int64(e.Index))
	} else {
		t.numbers(-1, int64(e.Number))
	}
	switch e.Kind {
	case sim.Enter:
		if t.numbers(int64(e.Number)); launch {
			t.introduce(e.Job)
		}
	case sim.Setup:
		t.numbers(int64(e.Time-e.Start), int64(e.Finish-e.Start))
	case sim.Park, sim.Rework:
		t.numbers(int64(e.Place))
	}
	if len(t.text) >= logBatch {
		t.pack()
	}
}

func (t *eventLog) numbers(values ...int64) {
	for _, value := range values {
		t.text = append(strconv.AppendInt(t.text, value, 10), ',')
	}
}

func (t *eventLog) introduce(job *line.Job) {
	words := []string{shortValue(job.ID)}
	for _, trait := range t.traits {
		words = append(words, shortValue(job.Value(trait)))
	}
	text, _ := json.Marshal(words) // Strings always encode.
	t.text = append(append(t.text, text...), ',')
	t.jobs++
}

// pack writes to memory, which cannot fail.
func (t *eventLog) pack() {
	_, _ = t.packer.Write(t.text)
	_ = t.packer.Flush()
	t.text = t.text[:0]
}

// close ends the array with a null, which spares every event a test for the comma.
func (t *eventLog) close() []byte {
	if t.packer != nil {
		t.text = append(t.text, "null]"...)
		t.pack()
		_ = t.packer.Close()
		t.packer = nil
	}
	return t.packed.Bytes()
}
