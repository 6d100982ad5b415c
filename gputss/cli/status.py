"""Exit statuses."""

OK = 0
FAILED = 1
"""A set is not valid, a run of a batch or a user's algorithm failed, or a GPU failed its self-check."""
BAD_INPUT = 2
CRASHED = 70
"""A bug. Python's own status for that is 1, which would read as "not valid"."""
INTERRUPTED = 130
