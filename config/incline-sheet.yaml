# The circumstances of an inclining test, for `wheelhouse incline --sheet`. Every key is optional; the figures are invented.
format: 1
place: fitting-out basin
date: 2026-06-15
weather: overcast, calm water
wind: 2             # m/s
water_density: 1.0  # t/m³, as measured
water_depth: 4.5
moorings: two lines, slack
people: 4
witnesses: [the surveyor, the owner's representative]
marks:  # read with the test weights where they start
  - {name: aft port, at: [1, 8], draught: 1.51}
  - {name: aft starboard, at: [1, -8], draught: 1.515}
  - {name: forward port, at: [39, 8], freeboard: 1.495, depth: 3}
  - {name: forward starboard, at: [39, -8], freeboard: 1.495, depth: 3}
pendulums:  # in the order of the columns `deflection`, `deflection 2` and `deflection 3`
  - {name: aft hatch, length: 3}
  - {name: forward hatch, length: 2.5}
