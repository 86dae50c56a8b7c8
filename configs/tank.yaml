# A stirred tank of fresh water that is cooled at a constant rate: the first run of Carstens (1966), whose
# supercooling peaked at 62 mK after 241 s. For his second, which peaked at 40 mK after 390 s, set
# heat_flux to -110 and dissipation to 3.8e-4. nusselt, max_number and seed are fitted, to both at once.
# The run gives the supercooling of CT: in fresh water, a thermometer reads 5 % less.
#
#     frazil-coupler run configs/tank.yaml
#     frazil-coupler plot output/tank/history.nc

title: Frazil in a laboratory tank

time:
  dt: 5                     # s
  steps: 120                # 10 minutes

grid:                       # one well-mixed cell
  dx: 1
  dy: 1
  dz: 0.2                   # m

start:
  SA: 0                     # g/kg
  above_freezing: 0         # K

surface:
  heat_flux: -280           # W/m2: 1,400 W/m3

frazil:
  rise:
    water_density: 1000     # kg/m3
    viscosity: 1.8e-6       # m2/s
    thickness: 0.05e-3      # m
    classes:                # disc radii in m. The stirring keeps them all in suspension
      - {radius: 0.010e-3, velocity: 0}
      - {radius: 0.016e-3, velocity: 0}
      - {radius: 0.025e-3, velocity: 0}
      - {radius: 0.040e-3, velocity: 0}
      - {radius: 0.063e-3, velocity: 0}
      - {radius: 0.10e-3, velocity: 0}
      - {radius: 0.16e-3, velocity: 0}
      - {radius: 0.25e-3, velocity: 0}
      - {radius: 0.40e-3, velocity: 0}
      - {radius: 0.63e-3, velocity: 0}
      - {radius: 1.0e-3, velocity: 0}
      - {radius: 1.6e-3, velocity: 0}
      - {radius: 2.5e-3, velocity: 0}
      - {radius: 4.0e-3, velocity: 0}
  growth:
    dissipation: 1.2e-3     # W/kg
    nusselt: 4              # the stirring raises a crystal's heat flux
    max_number: 1e7         # crystals per m3 that count in collisions
    seed: 3.5e-6            # kg/kg: the ice that supercooled water starts with
    seed_radius: 0.16e-3    # m

output:
  history_every: 1          # steps
