"""One run: the problem in vertex numbers, its reduction, limits, clock and threads."""
