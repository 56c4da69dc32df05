# A day in a paint shop. The bodies come in a fixed order, and each change of colour
# stops the booth and wastes paint. Three places in front of it let like colours meet.
version: 1
name: Paint shop
time_unit: min                                 # of plain numbers; 90s is a duration

stations:
  - name: prime
    conveyor: {capacity: 2, travel: 0.5}       # after this station; unlimited if left out
  - name: paint
    time: 4                                    # for jobs whose model gives no times
    setup: {by: colour, time: 2.5, cost: 40}   # charged on every change of colour
    conveyor: {capacity: 3, travel: 1}
  - name: dry
    # failures: {availability: 0.97, repair: 12}
    conveyor: {capacity: 1}
  - name: polish

models:                                        # one time per station
  - {name: compact, times: [3, 3.5, 4, 3]}
  - {name: estate, times: [4, 4.5, 4, 5]}
  - {name: van, times: [5, 6, 5, 4]}

buffers:                                       # places beside the line, each for one job
  - {name: pull-off, after: [prime], places: 3, handling: 0.25}

# What policies lower. The makespan is the time until the last job is done.
objective: {makespan: 1, setup_cost: 0.1}

demand:
  mode: semi-dynamic                           # the order is given, and known in advance
  # For your own orders, replace `generate` by a table with the columns model and colour:
  # file: orders.csv
  # columns: {colour: Shade, quantity: Qty}    # where its headers differ
  generate:
    count: 100
    mix: {compact: 5, estate: 3, van: 2}
    attributes:
      colour: {white: 4, black: 3, silver: 3, red: 2, blue: 2}

# For linesim invest:
# invest:
#   gates: [prime]                             # the stations after which places could go
#   place_price: 9000
#   value: 10                                  # money per unit of the objective
#   jobs_per_year: 22000
#   years: 5
