# The component's settings, for a model of your own: FrazilComponent(grid, config="frazil.yaml") in Python,
# or frazil%init("frazil.yaml", ...) in Fortran. These are the defaults, so any key may be left out.
#
#     frazil-coupler check configs/frazil.yaml

method: exact               # TEOS-10 itself; `poly` gives its _poly approximations
on_invalid: raise           # a cell with invalid values fails on all ranks; `flag` skips and reports it

rise:                       # for FrazilComponent.rise
  classes:                  # the crystals' sizes: each class has a disc radius, or a rise velocity in m/s
    - radius: 0.5e-3        # m: rises at 0.94 mm/s
      share: 1              # this class's share of new ice, relative to the other classes'
  aspect_ratio: 0.02        # a disc's thickness over its diameter
  water_density: 1028       # kg/m3
  ice_density: 917          # kg/m3
  viscosity: 1.95e-6        # m2/s

export:                     # for FrazilComponent.export
  mode: brine               # fresh ice leaves and its salt stays; or heat_only, or surface
  heat_of_fusion: null      # J/kg: with brine, for an ice model whose ice has a fixed enthalpy
  ice_salinity: 0           # with brine: the salinity with which the ice leaves
  max_fraction: null        # with brine: the most of a cell's mass that one call may freeze
  check: all                # `cold` is faster, and does not check cells that are warm
  melt_depth: 10            # m: the melt potential is the heat above freezing down to this depth

growth: null                # for FrazilComponent.grow, which needs at least `growth: {}`

host:                       # the variables that your model passes
  temperature: conservative # or potential
  salinity: absolute        # or practical
  pressure: dbar            # or Pa; or depth or height in m, with a density here or a latitude in the grid
  layers: mass              # cell_mass is in kg/m2; or thickness, in m, with a density
  density: null             # kg/m3
  heat_capacity: null       # J/(kg K): with it, export's heat and salt close your model's own budgets
