"""Ways to build, prune or shift a set. The start and the moves are made of these."""
