"""Solving under a limit on rounds."""
