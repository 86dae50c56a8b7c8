"""TEOS-10 in plain NumPy: the reference, the source of the kernel's tables, and the fallback engine.

Units are the standard's: SA in g/kg, temperatures in degC, p in dbar, energies in J/kg, and derivatives
with respect to pressure P per Pa. Functions take arrays of one shape, compute in their precision, and run a
fixed number of iterations, so a cell's answer depends on that cell alone.
"""
