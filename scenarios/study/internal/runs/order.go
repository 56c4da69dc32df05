package runs

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios/study/internal/journal"
)

// ordersKey stands for how the jobs are split into orders, which their digest does not show.
const ordersKey = "the quantities under demand.shuffle"

// drawOrder returns the order of keys in those maps of a scenario's JSON document where it changes the draws.
// A draw goes through the weights as they are listed, and an attribute takes its random stream from its position.
func drawOrder(document []byte) (map[string]string, error) {
	var scenario struct {
		Demand struct {
			Generate struct {
				Mix, Sizes orderedMap[json.RawMessage]
				Attributes orderedMap[orderedMap[json.RawMessage]]
			}
		}
	}
	if err := json.Unmarshal(document, &scenario); err != nil {
		return nil, err
	}
	generate, order := scenario.Demand.Generate, map[string]string{}
	add := func(path string, keys []string) {
		if len(keys) > 1 {
			order["demand.generate."+path] = journal.Fact(keys)
		}
	}
	add("mix", drawnKeys(generate.Mix))
	add("sizes", drawnKeys(generate.Sizes))
	// An attribute with one value draws nothing, so only the position that it takes up counts.
	names, anyDrawn := make([]string, len(generate.Attributes)), false
	for k, attribute := range generate.Attributes {
		if values := drawnKeys(attribute.value); len(values) > 1 {
			names[k], anyDrawn = attribute.key, true
			add("attributes."+attribute.key, values)
		}
	}
	if anyDrawn {
		add("attributes", names)
	}
	return order, nil
}

// drawnKeys leaves out the keys with a weight of 0, which may stand anywhere.
func drawnKeys(weights orderedMap[json.RawMessage]) (keys []string) {
	for _, w := range weights {
		if weight, err := strconv.ParseFloat(strings.Trim(string(w.value), `" `), 64); err != nil || weight != 0 {
			keys = append(keys, w.key)
		}
	}
	return keys
}

// orderedMap is a JSON object in the order of its text.
type orderedMap[T any] []keyed[T]

type keyed[T any] struct {
	key   string
	value T
}

// UnmarshalJSON implements json.Unmarshaler.
func (m *orderedMap[T]) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if first, err := decoder.Token(); first != json.Delim('{') {
		return err
	}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		item := keyed[T]{key: key.(string)}
		if err := decoder.Decode(&item.value); err != nil {
			return err
		}
		*m = append(*m, item)
	}
	return nil
}

// checkOrder deals with records that do not say in which order their jobs were drawn. Once for each study, it repeats
// one of them. Only a rule will do: an optimizer's run may take long, and under a time limit it does not repeat.
func (p *Pool) checkOrder(ctx context.Context, tasks []Task, stored []*Measure) error {
	// Records that do not know the orders are from another revision, which has its own warning.
	if p.orderChecked || p.study.Order[ordersKey] != "" {
		return nil
	}
	const mostSeconds = 5
	paths := strings.Join(slices.Sorted(maps.Keys(p.study.Order)), ", ")
	for k, t := range tasks {
		if stored[k] == nil || !p.journal.LacksOrder(t.Key) {
			continue
		}
		p.orderChecked = true
		if p.mayUseSearch(t.Experiment.Policy) || t.Cost > mostSeconds || p.journal.Revision().Simulation != p.study.Revision.Simulation {
			continue
		}
		again, err := t.Experiment.run(ctx, t.Replication, t.Seed, 1)
		if err == nil && !sameFigures(stored[k], again) {
			err = input.Errorf("%s: the journal is of a different study: its run %s now gives other figures, as it does when the order of keys has changed in %s; undo that, or name another folder", p.Journal, t.Key, paths)
		}
		return err
	}
	if p.orderChecked {
		p.note("the journal " + p.Journal + " does not record the order of keys in " + paths + ", which changes the draws; it is taken to be as it was")
	}
	return nil
}

// sameFigures allows for the rounding of another processor, and for metrics that the stored run lacks.
func sameFigures(stored, again *Measure) bool {
	for metric, want := range stored.Figures {
		if got, ok := again.Figures[metric]; ok && math.Abs(got-want) > 1e-6*max(1, math.Abs(want)) {
			return false
		}
	}
	return true
}
