# A day of two shifts in a car plant: 720 cars, one every 75 seconds. The paint shop wants long runs
# of one colour, and final assembly wants laborious options spread out. A bank of lanes sorts the
# bodies for the first, rework mixes them up again, and a store sorts them for the second.
version: 1
name: Car plant
time_unit: s                                      # plain numbers are seconds; 3min is a duration

stations:
  - name: framing                                 # its times are the models'
    variability: {dist: gamma, cv: 0.08}
    failures: {availability: 0.97, repair: {dist: gamma, mean: 3min, cv: 0.8}}
    conveyor: {capacity: 14, travel: 3min}        # the conveyor after this station
  - name: sealing                                 # the lanes follow, so there is no conveyor
  - name: spray
    machines: 3                                   # three booths, each set up for its own colour
    setup:
      by: colour
      time: 30
      cost: 22                                    # paint and solvent lost in a change
      purge: {every: 15, cost: 8}                 # the guns are also flushed after 15 like bodies
    failures: {between: {dist: exponential, mean: 6h}, repair: 8min, by: clock}
    conveyor: {capacity: 3}
  - name: curing
    machines: 26                                  # an oven that holds 26 bodies
    conveyor: {capacity: 6, travel: 90}
  - name: audit
    rework:                                       # 9% of the bodies are touched up, and lose their turn
      share: 0.09
      time: {dist: triangular, min: 8min, mode: 18min, max: 50min}
      bays: 5
      scrap: 0.002
  - name: trim
    spacing:                                      # what the teams can keep up with
      - {by: roof, value: glass, at_most: 1, in: 3, weight: 5}
      - {by: drive, value: electric, at_most: 2, in: 5, weight: 5}
      - {by: model, value: van, at_most: 1, in: 4, weight: 2}
      - {by: towbar, value: fitted, at_most: 1, in: 6}

models:                                           # one time per station
  - {name: hatchback, times: [64, 62, 170, 28min, 58, 68]}
  - {name: estate, times: [68, 66, 185, 28min, 62, 72]}
  - {name: van, times: [74, 72, 205, 28min, 66, 76]}

buffers:                                          # inline: every body passes through
  - {name: sorting lanes, after: [sealing], lanes: [5, 5, 5, 5], inline: true, handling: 15}
  - {name: high-bay store, after: [audit], places: 36, inline: true, handling: 40}

objective: {makespan: 0.05, setup_cost: 1, violations: 4}

demand:
  mode: dynamic                                   # the order is given, and becomes known as the day goes
  lookahead: 15
  launch_interval: 75
  pallets: 130                                    # the skids that carry the bodies
  already_built: 10                               # the end of yesterday, which the rules look back on
  generate:
    count: 730
    mix: {hatchback: 11, estate: 6, van: 3}
    attributes:
      colour: {white: 26, grey: 22, black: 19, blue: 12, red: 9, green: 6, sand: 4, orange: 2}
      roof: {steel: 78, glass: 22}
      drive: {petrol: 72, electric: 28}
      towbar: {none: 89, fitted: 11}
