"""The numbers of the schemes for growth. The kernel's copy is generated from these.

W is a cell's mass fraction of ice, and its gap is the mass fraction that has yet to freeze (or, if negative,
to melt). S is the sum over the size classes of mass fraction times growth rate: it sets how fast gaps close.
"""

# The water and the crystals.
KAPPA = 1.4e-7  # m2/s: the diffusivity of heat in water
LIQUIDUS_SLOPE = 0.0573  # K per g/kg by which salt lowers the freezing point. It sets rates only
ASPECT_MAX = 5.000000001  # a disc's thickness over its diameter: as far as Rees Jones and Wells's fit is used
SMALLEST_RADIUS_MAX = 0.02  # m: if every class is larger, the radii are likely in mm
RADIUS_MIN = 1e-7  # m: with smaller discs the rates could overflow
THICKNESS_MIN = 2e-10  # m: and so they could with thinner ones
RADIUS_SLACK = 1.000001  # two radii within this factor are the same, even if one was a float32

# Mass fractions that count as nothing.
TRACE = 1e-30  # a class with less is emptied, so that not even float32 holds a denormal number
NEGLIGIBLE = 1e-14  # ice in warm water melts at once if it is less; so small an excess of ice is left alone

# A cell's memory is the gap that the last call left.
WARM_MEMORY = -1.0  # that of warm water without ice: none of its warmth is new, but all of a supercooling is
# `grow_and_rise` remembers such water's own gap, to know when in the next step it will reach freezing.
WARMEST_GAP = -0.05  # it does so to about 4 K above freezing
WARM_SLOPE = 3.4e5  # J/kg of warmth in a unit of gap, to 3 %
MEMORY_MAX = 2.0  # no gap is larger in size, so more is a fill value

# How a cell chooses its substeps. Their lengths are fractions of the host's step.
PACE = 0.1  # each aims to change W and S by this part of themselves
FIRST_SUBSTEP = 1 / 64  # the first is no longer than this
STRETCH = 4.0  # a later one is no longer than this times the one before
SHORTEST = 2.0**-40  # the first is no shorter than this
SHORTEST_STRETCH = 17 / 16  # that floor rises by this factor with each, so that 412 of them reach the end
REMNANT = 0.1  # once W has melted below this part of its start, its changes shorten them less and less
CATCH_UP = 1.05  # growth that was predicted too low is raised by this factor at most; the rest stays as gap
DT_MAX = 1e12  # s: a longer step of the host counts as this, so that nothing overflows

# How a column of `grow_and_rise` chooses its substeps: it halves the host's step until they are short enough.
COURANT = 0.25  # in one, the fastest crystals cross no more than this part of the thinnest cell
LONGEST_SUBSTEP = 240.0  # s
THIN_MASS = 500.0  # kg/m2: a thinner cell counts as this
MOST_SUBSTEPS = 4096.0

SPECK = 1e-60  # added within a substep, to keep divisors above 0 and decaying classes off denormal numbers
