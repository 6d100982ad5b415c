"""Parsing graph files."""
