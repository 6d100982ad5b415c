"""What every algorithm works with: the problem in vertex numbers, and the `Run` that keeps its best set and clock."""
