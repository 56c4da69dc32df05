# The keys that exclude some of those in every-key.yaml.
name: From a table
stations:
  - {name: cut, conveyor: {capacity: 1}}
  - {name: pack, time: 3}
invest:
  offers:
    - {name: rack, price: 9000, running_cost: 200, slots: {cut: 1}, machines: {cut: 1}, buffers: [{name: rack, after: cut, places: 2}]}
  value: 12
  runs_per_year: 250
  years: 5
demand:
  file: orders.csv
  columns: {id: Order}
  sheet: Orders
  decimal: comma
  dates: day-first
  durations: m:ss
  shuffle: false
  generate: {count: 10, block: 2}
