# A day in a body shop. The bodies come in a fixed order, and each change of colour
# stops the booth and wastes paint. Three places in front of it let like colours meet.
version: 1
name: Paint shop
time_unit: min

stations:
  - name: prime
    conveyor: {capacity: 2, travel: 0.5}       # the conveyor after this station
  - name: paint
    time: 4                                    # for jobs whose model gives no times
    setup: {by: colour, time: 2.5, cost: 40}   # charged on every change of colour
    conveyor: {capacity: 3, travel: 1}
  - name: dry
    conveyor: {capacity: 1}
  - name: polish

models:                                        # one time per station
  - {name: compact, times: [3, 3.5, 4, 3]}
  - {name: estate, times: [4, 4.5, 4, 5]}
  - {name: van, times: [5, 6, 5, 4]}

buffers:
  - {name: pull-off, after: [prime], places: 3, handling: 0.25}

objective: {makespan: 1, setup_cost: 0.1}      # what policies minimize

demand:
  mode: semi-dynamic                           # the order is given, and known in advance
  # Use your own orders with `file: orders.csv`, or list them under `jobs`.
  generate:
    count: 100
    mix: {compact: 5, estate: 3, van: 2}
    attributes:
      colour: {white: 4, black: 3, silver: 3, red: 2, blue: 2}
