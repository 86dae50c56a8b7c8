"""`python -m frazil_coupler` is the `frazil-coupler` command."""

from frazil_coupler.cli import main

raise SystemExit(main())
