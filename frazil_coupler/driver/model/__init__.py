"""The model: a box of ocean, its transport and forcing, and its time step.

Arrays are (z, y, x), top first. Every result is the same bits for any decomposition, so on a domain's arrays
the model uses only correctly rounded arithmetic (no exp or sin, whose vector and scalar forms may differ),
and sums down a column in order.
"""
