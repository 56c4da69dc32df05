# With from-table.yaml, plant-keys.yaml and version-1.json, this uses every key of a scenario.
$schema: ../../docs/scenario.schema.json
version: 1
name: Every key
time_unit: min
time_zone: Europe/Berlin
start: "2026-03-02 06:00"
shifts:
  week: [{days: mon-fri, from: "06:00", to: "14:00"}]
  breaks: [{days: [mon, tue], from: "09:00", to: "09:15"}]
  days_off: ["2026-04-03"]
stations:
  - name: cut
    time: 2
    conveyor: {capacity: 2, travel: 0.5}
    variability: {dist: lognormal, mean: 1, cv: 0.2}
    failures: {between: {dist: exponential, mean: 400}, repair: {dist: empirical, values: [5, 9]}}
  - name: coat
    setup: {by: colour, values: [red, blue], time: [[0, 4], [2, 0]], cost: 30, starts: on-arrival}
    variability: {dist: triangular, min: 0.5, mode: 1, max: 1.5}
  - name: pack
    variability: {dist: uniform, min: 0.9, max: 1.1}
models:
  - {name: low, times: [5, 4, 6], size: 1, colour: red}
buffers:
  - {name: rack, after: [cut], places: [1, any], handling: 0.2}
objective: {makespan: 1, setup_cost: 1, setup_time: 1, job_changes: 1, flow_time: 1, tardiness: 1}
limits: {up: 4, down: 6}
policies:
  horizon: 30
  hold: {positions: 9, duration: 60}
  cascade: {share: 0.5}
  multistart: {rounds: 3, orders: 4, feedback: position}
  ga:
    permutation: &stage {population: 20, generations: 5, idle: 3, elite: 2, elite_removal: 0.1, one_point: 0.3, two_point: 0.3,
      degression: 2, forward: 0.1, backward: 0.1, swap: 0.1, penalty: 2, overwrite_random: true}
    free: *stage
invest:
  gates: [entry, coat]
  sharing: both
  max_places: 3
  max_slots: 2
  handling: 0.1
  place_price: [{size: 1, price: 8000}, {size: any, price: 11000}]
  gate_price: 20000
  conveyor_price: 3000
  budget: 90000
  value: 12
  jobs_per_year: 25000
  currency: EUR
  years: 5
  discount_rate: 0.08
  upkeep: 0.02
demand:
  mode: nearly-dynamic
  window: 3
  lookahead: 2
  launch_interval: 1
  generate:
    count: 50
    mix: {low: 1}
    attributes: {colour: {red: 2, blue: 1}}
    sizes: {"1": 3, "2": 1}
    interarrival: {dist: gamma, mean: 7, cv: 0.5}
    burst: {dist: normal, mean: 3, cv: 0.3}
    due: {dist: weibull, mean: 90, cv: 0.3}
