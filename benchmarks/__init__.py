"""The figures in the manual. docs/benchmarks.md says how to run them, and how a suite is declared."""
