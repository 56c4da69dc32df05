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
