# A coastal polynya. Wind keeps the water in front of an ice shelf open, and it loses heat fast. Frazil forms
# in the mixed layer and floats up; the salt that it leaves behind sinks as dense shelf water.
#
#     frazil-coupler run configs/polynya.yaml
#     frazil-coupler plot output/polynya/history.nc

title: Frazil and brine in a coastal polynya

time:
  dt: 900                   # s
  steps: 384                # 4 days

grid:                       # 48 km by 20 km, in level layers
  nx: 48
  ny: 16
  nz: 20
  dx: 1000                  # m
  dy: 1250
  dz: [2, 2, 3, 3, 4, 4, 5, 6, 7, 8, 9, 10, 12, 13, 15, 16, 18, 19, 21, 23]

geometry:                   # m; an ice shelf ends at x = 5 km
  x:     [0,   4.9e3, 5e3, 20e3, 48e3]
  draft: [70,  45,    0,   0,    0]
  bed:   [150, 155,   155, 175,  200]
  land:                     # a headland
    - {x: [0, 8e3], y: [0, 3e3]}

start:                      # a cold mixed layer over warmer, saltier water
  depth: [0, 60, 200]                 # m
  SA: [34.3, 34.3, 34.5]              # g/kg
  above_freezing: [0.05, 0.08, 0.3]   # K

surface:                    # pack ice shelters the water beyond 25 km
  x: [5e3, 15e3, 28e3]
  heat_flux: [-600, -450, -15]        # W/m2
  freshwater_flux: 1e-5               # kg/m2/s of snow
  shelf_exchange: 5e-5                # m/s: the heat exchange velocity under the ice shelf

flow:                       # offshore with the wind at the surface, and shoreward along the bed
  x:           [0, 5e3, 12e3, 20e3, 35e3, 48e3]
  overturning: [0, 0.1, 0.8,  1.1,  1.0,  0]     # m2/s
  upper_branch: 70          # m: the thickness of the surface flow
  gyre: 0.02                # m/s

mixing:
  horizontal: 5             # m2/s
  below_top: [0, 40, 90]    # m below the surface, or the ice shelf's base
  vertical: [0.2, 0.1, 1e-4]          # m2/s: a gale stirs the mixed layer
  convection: on

frazil:
  rise:
    classes:                # new ice is shared among three sizes of disc, which rise at 5 to 12 mm/s
      - {radius: 1.5e-3, share: 0.5}  # m
      - {radius: 2.0e-3, share: 0.3}
      - {radius: 3.0e-3, share: 0.2}

output:
  history_every: 24         # steps
