"""Propagation: whole cascades, and those that can be taken back."""
