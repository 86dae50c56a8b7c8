"""A run's files: its history and its restart, and what may be written or resumed."""
