"""The TEOS-10 frazil step for ocean models and couplers."""

from frazil_coupler.errors import FrazilError

__all__ = ["FrazilError"]
