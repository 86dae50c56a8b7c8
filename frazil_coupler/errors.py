"""The package's one exception, and the wording that its messages share."""


class FrazilError(ValueError):
    """Input that cannot be used. The message names the cause and the fix."""


# The end of every message whose fix is a new build.
REINSTALL = "run `pip install --force-reinstall --no-deps --no-cache-dir .` in the source folder."
