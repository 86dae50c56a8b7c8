# The ice pump. Water at the surface freezing point is warm enough to melt an ice shelf at depth. The
# meltwater rises along the sloping base, supercools as the pressure falls, and grows frazil, which floats
# up and settles as marine ice: about a metre a year, as under the Amery Ice Shelf.
#
#     mpiexec -n 2 frazil-coupler run configs/ice_shelf.yaml
#     frazil-coupler plot output/ice_shelf/history.nc

title: Frazil and marine ice under an ice shelf

time:
  dt: 21600                 # s
  steps: 600                # 150 days

grid:                       # a section, 200 km long and 1 km wide
  nx: 100
  dx: 2000                  # m
  nz: 32
  coordinate: terrain       # the layers follow the base and the bed, in these proportions
  dz: [4, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7,
       8, 8, 8, 9, 9, 10, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19]

geometry:                   # m; the grounding line is on the left, and the ice front at 185 km
  x:     [0,    10e3, 20e3, 30e3, 40e3, 50e3, 60e3, 100e3, 140e3, 184e3, 186e3, 200e3]
  draft: [1000, 900,  815,  750,  700,  660,  630,  520,   415,   300,   0,     0]
  bed:   [1080, 1095, 1095, 1085, 1068, 1045, 1020, 912,   810,   715,   712,   695]

start:                      # shelf water, made at the surface in winter
  SA: 34.8                  # g/kg
  CT: -1.89                 # degC

flow:                       # outflow along the ice shelf's base, and inflow along the bed
  x:           [0, 3e3, 6e3, 10e3, 15e3, 20e3, 186e3, 191e3, 196e3, 200e3]
  overturning: [0, 0.4, 0.7, 0.9,  1.0,  1.05, 1.05,  0.9,   0.55,  0]       # m2/s
  upper_branch: 100         # m: the thickness of the outflow

mixing:
  horizontal: 10            # m2/s
  below_top: [0, 60, 90, 120]             # m below the ice shelf's base, or the surface
  vertical: [0.05, 0.02, 0.002, 1e-5]     # m2/s: the plume is turbulent, the water below it is calm
  convection: on

surface:
  shelf_exchange: 1e-4      # m/s: the heat exchange velocity, for melting at the base

restoring:                  # the open ocean renews the water around the ice front
  x: [178e3, 184e3]         # m
  weight: [0, 1]
  timescale: 3600           # s

frazil:
  rise:
    classes:
      - radius: 0.38e-3     # m: discs that rise at 0.5 mm/s

output:
  history_every: 20         # steps
