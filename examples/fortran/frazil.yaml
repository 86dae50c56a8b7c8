# The component's settings for ocean.f90. Every key is optional: see docs/config.md.
method: exact
rise:
  classes:
    - radius: 0.5e-3  # m
