# The frazil executable's side of the coupled job. ocean.py shows how to start it.
ocean:
  component: ocean
  grid: ocean_grid
grid:
  file: grid.nc  # ocean.py writes it
  p: p
  mask: wet
frazil:
  method: exact
