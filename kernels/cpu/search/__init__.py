"""The moves of `auto`, and the pruning that reverseMDG shares with them."""
