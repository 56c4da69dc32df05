package scenarios

import (
	"math"
	"testing"
)

func TestArrivalRate(t *testing.T) {
	for demand, want := range map[string]float64{
		"generate: {count: 150, interarrival: 1.25, burst: 50}":                               0.8,
		"interarrival: {dist: exponential, mean: 4}, jobs: [{}, {}]":                          0.25,
		"jobs: [{arrival: 14}, {arrival: 10}, {arrival: 12}]":                                 0.5,
		"jobs: [{quantity: 50}, {quantity: 50, arrival: 62.5}, {quantity: 50, arrival: 125}]": 0.8,
		"jobs: [{}, {arrival: 0.001}, {arrival: 10}, {arrival: 10.001}]":                      0.2,
		"until: 5, jobs: [{}, {arrival: 2}, {arrival: 4}, {arrival: 100}]":                    0.5,
		"jobs: [{}, {}, {arrival: 8}], generate: {count: 9, block: 2}":                        0.25,
	} {
		s := parsed(t, twoStations+"demand: {"+demand+"}")
		near(t, demand, s.ArrivalRate(), want)
		near(t, demand+" at a higher load", must(s.Scaled(LoadKnob, 1.2))(t).ArrivalRate(), 1.2*want)
	}
	equal(t, math.IsNaN(parsed(t, twoStations+"demand: {jobs: [{arrival: 3, quantity: 2}]}").ArrivalRate()), true)
}
