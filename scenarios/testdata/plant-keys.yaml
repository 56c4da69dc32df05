# The keys for machines, lanes, rework, rules on the order and running conditions.
name: Plant keys
time_unit: min
stations:
  - name: weld
    time: 90s
    failures: {availability: 0.75, repair: {dist: uniform, min: 2min, max: 6}, by: clock}
  - name: coat
    time: 4
    machines: 3
    setup: {by: colour, time: 30s, cost: 9, purge: {every: 5, time: 15s, cost: 2}}
    rework: {share: 0.1, time: 1h, bays: 2, back_to: weld, scrap: 0.01}
  - name: fit
    time: 1
    spacing:
      - {by: roof, value: yes, at_most: 1, in: 3, weight: 2.5}
      - {by: colour, at_most: 2, in: 3}
buffers:
  - {name: bank, after: [weld], lanes: [2, 3], inline: true, handling: 6s}
objective: {violations: 2, displacement: 0.5}
invest:
  gates: [entry]
  inline: true
  place_price: 10
  lane_gates: [weld]
  max_lanes: 3
  max_lane_length: 5
  lane_price: 20
  lane_place_price: 4
  machine_price: {fit: 300}
  max_machines: 2
  value: 1
  runs_per_year: 200
  years: 3
demand:
  already_built: 1
  pallets: 7
  until: 8h
  interarrival: {dist: exponential, mean: 2min}
  jobs:
    - {id: A, colour: red, roof: yes}
    - {id: B, colour: red, due: 30}
    - {id: C, colour: blue, roof: no}
    - {id: D, colour: red, roof: yes, quantity: 1}
