"""The kernels behind the moves of `auto`, and the pruning that reverseMDG shares with them."""
