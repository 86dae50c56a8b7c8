"""The component as an executable of its own in a job that YAC couples. Only `serving` imports YAC."""
