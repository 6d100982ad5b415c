"""Solving under uncertainty."""
