# A frazil explosion. A lead in the sea ice loses heat, and its water supercools, because a few seed crystals
# cannot freeze it fast enough. They grow and collide, and every chip is a new crystal. After 40 minutes
# their number runs away, and within minutes their latent heat has brought the water back almost to freezing.
#
#     frazil-coupler run configs/explosion.yaml
#     frazil-coupler plot output/explosion/history.nc

title: A frazil explosion in a lead

time:
  dt: 30                    # s
  steps: 360                # 3 hours

grid:                       # one column of 1 m2: the mixed layer
  dx: 1
  dy: 1
  nz: 20
  dz: 0.5                   # m

start:
  SA: 34.5                  # g/kg
  CT: -1.87                 # degC: 8 mK above the surface's freezing point

surface:
  heat_flux: -800           # W/m2

mixing:
  vertical: 0.05            # m2/s: stirred by wind and waves
  convection: on

frazil:
  rise:
    thickness: 0.05e-3      # m
    classes:                # disc radii in m
      - radius: 0.010e-3
      - radius: 0.016e-3
      - radius: 0.025e-3
      - radius: 0.040e-3
      - radius: 0.063e-3
      - radius: 0.10e-3
      - radius: 0.16e-3
      - radius: 0.25e-3
      - radius: 0.40e-3
      - radius: 0.63e-3
      - radius: 1.0e-3
      - radius: 1.6e-3
      - radius: 2.5e-3
      - radius: 4.0e-3
      - radius: 6.3e-3
      - radius: 10e-3
  growth:
    dissipation: 5e-3       # W/kg
    max_number: 4e6         # crystals per m3 that count in collisions. This and the seed are for tuning
    seed: 1e-6              # kg/kg: the ice that supercooled water starts with
    seed_radius: 0.16e-3    # m

output:
  history_every: 4          # steps
