"""Exact solving of small problems, and constraints for lower bounds."""
