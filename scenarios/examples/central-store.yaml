# One store serves two gates. Its places have sizes, so a wardrobe fits only the largest.
version: 1
name: Cabinets with a central store
time_unit: min

stations:
  - name: cut
    conveyor: {capacity: 1}
  - name: edge
    setup: {by: finish, time: 3, cost: 12}
    conveyor: {capacity: 1}
  - name: drill
    setup:                                     # by model; a row is "from", a column "to"
      values: [drawer, shelf, wardrobe]
      time: [[0, 2, 5], [3, 0, 4], [6, 4, 0]]
      cost: [[0, 5, 14], [6, 0, 9], [15, 10, 0]]
    conveyor: {capacity: 2}
  - name: assemble

models:
  - {name: drawer, times: [3, 4, 3, 6], size: 1}
  - {name: shelf, times: [5, 3, 4, 3], size: 2}
  - {name: wardrobe, times: [8, 7, 6, 11], size: 3}

buffers:
  - {name: store, after: [cut, edge], places: [1, 2, 3], handling: 0.3}

objective: {makespan: 1, setup_cost: 0.3}

demand:
  mode: semi-dynamic
  generate:
    count: 60
    mix: {drawer: 4, shelf: 3, wardrobe: 2}
    attributes:
      finish: {oak: 2, white: 3, walnut: 1}
