# A parcel at its freezing point is lifted from 1000 dbar to the surface. It exchanges nothing, but its
# freezing point rises as the pressure falls, so ice forms: w_Ih is 0.00469 at 500 dbar and 0.00926 at 0.
#
#     frazil-coupler run configs/parcel.yaml
#     frazil-coupler plot output/parcel/history.nc

title: A parcel lifted from 1000 dbar

time:
  dt: 60                    # s
  steps: 1000

grid:                       # one cell of 1 m3
  dx: 1
  dy: 1
  dz: 1

start:
  SA: 34.5                  # g/kg
  above_freezing: 0         # K

lift:
  time: [0, 60000]          # s
  pressure: [1000, 0]       # dbar

frazil:
  rise:
    classes:
      - velocity: 0         # m/s: the ice stays in the parcel

output:
  history_every: 20         # steps
