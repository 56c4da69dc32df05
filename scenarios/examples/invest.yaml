# A line without buffers, and what some would cost. For linesim invest.
version: 1
name: Housing line
time_unit: min

stations:
  - name: press
    conveyor: {capacity: 1}
  - name: weld
    setup: {time: 2, cost: 10}                 # on every change of model
    conveyor: {capacity: 1}
  - name: paint
    setup: {by: colour, time: 3, cost: 45}
    conveyor: {capacity: 2}
  - name: fit

models:
  - {name: small, times: [3, 3, 3, 4], size: 1}
  - {name: large, times: [5, 6, 5, 5], size: 2}

objective: {makespan: 1, setup_cost: 0.2}      # in minutes of line time

demand:
  mode: semi-dynamic
  jobs:
    - {id: H01, model: small, colour: grey}
    - {id: H02, model: large, colour: grey}
    - {id: H03, model: small, colour: grey}
    - {id: H04, model: small, colour: grey}
    - {id: H05, model: large, colour: red}
    - {id: H06, model: small, colour: white}
    - {id: H07, model: small, colour: red}
    - {id: H08, model: large, colour: white}
    - {id: H09, model: large, colour: blue}
    - {id: H10, model: large, colour: grey}
    - {id: H11, model: small, colour: white}
    - {id: H12, model: small, colour: white}
    - {id: H13, model: small, colour: white}
    - {id: H14, model: small, colour: grey}
    - {id: H15, model: small, colour: blue}
    - {id: H16, model: small, colour: red}
    - {id: H17, model: small, colour: red}
    - {id: H18, model: small, colour: white}
    - {id: H19, model: large, colour: blue}
    - {id: H20, model: large, colour: red}
    - {id: H21, model: small, colour: white}
    - {id: H22, model: small, colour: white}
    - {id: H23, model: large, colour: grey}
    - {id: H24, model: large, colour: grey}
    - {id: H25, model: large, colour: blue}
    - {id: H26, model: small, colour: white}
    - {id: H27, model: large, colour: grey}
    - {id: H28, model: large, colour: grey}
    - {id: H29, model: small, colour: grey}
    - {id: H30, model: large, colour: white}
    - {id: H31, model: small, colour: white}
    - {id: H32, model: large, colour: red}
    - {id: H33, model: small, colour: white}
    - {id: H34, model: small, colour: white}
    - {id: H35, model: large, colour: white}
    - {id: H36, model: small, colour: grey}
    - {id: H37, model: small, colour: red}
    - {id: H38, model: small, colour: red}
    - {id: H39, model: small, colour: grey}
    - {id: H40, model: small, colour: white}
    - {id: H41, model: large, colour: red}
    - {id: H42, model: small, colour: blue}
    - {id: H43, model: small, colour: grey}
    - {id: H44, model: large, colour: red}
    - {id: H45, model: small, colour: blue}
    - {id: H46, model: small, colour: white}
    - {id: H47, model: large, colour: white}
    - {id: H48, model: small, colour: white}

invest:
  gates: [press, weld]                         # where a new buffer could go
  max_places: 4
  place_price: [{size: 1, price: 9000}, {size: 2, price: 16000}]
  gate_price: 25000                            # for each transfer between line and buffer
  budget: 110000
  value: 0.8                                   # money per unit of objective saved in one run
  runs_per_year: 240                           # the jobs above are one day; or give jobs_per_year
  years: 5
  discount_rate: 0.08
