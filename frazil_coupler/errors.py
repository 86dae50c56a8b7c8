"""The package's one exception."""


class FrazilError(ValueError):
    """Input that cannot be used. The message names the cause and the fix."""
