# The smallest line on which a buffer pays: 18 with it, and 23 without.
# Each job is slow where the other is quick, and halfway down the line the better order flips.
version: 1
name: Two jobs
stations:
  - name: saw
  - name: drill
  - name: sand
  - name: varnish
buffers:
  - {name: rack, after: [drill], places: 1}
demand:
  jobs:
    - {id: door, times: [7, 1, 1, 7]}
    - {id: frame, times: [1, 7, 7, 1]}
