# Orders arrive at random, times vary, and the coater breaks down. For linesim stress.
version: 1
name: Coating line
time_unit: min

stations:
  - name: wash
    variability: {dist: lognormal, cv: 0.2}    # multiplies the processing times
    conveyor: {capacity: 1}
  - name: coat
    setup: {by: colour, time: 3, cost: 25}
    variability: {dist: lognormal, cv: 0.15}
    failures: {between: {dist: exponential, mean: 400}, repair: {dist: gamma, mean: 15, cv: 0.5}}
    conveyor: {capacity: 2}
  - name: pack
    variability: {dist: triangular, min: 0.7, mode: 1, max: 1.3}

models:
  - {name: bracket, times: [3, 3, 4]}
  - {name: panel, times: [5, 5, 3]}

buffers:
  - {name: rack, after: [wash], places: 3}

objective: {flow_time: 1, setup_cost: 1}

demand:
  mode: dynamic                                # a policy sees the next job, and `lookahead` more
  lookahead: 4
  generate:
    count: 300
    mix: {bracket: 2, panel: 1}
    attributes:
      colour: {grey: 3, black: 2, green: 1}
    interarrival: {dist: exponential, mean: 7}
    due: 45                                    # after arrival
