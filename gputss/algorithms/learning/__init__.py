"""Learning a ranking of the vertices, of which a short prefix is a good set for a coverage or a budget.

It is the whole search under uncertainty, and one move of the search without. docs/uncertainty.md explains it.
"""

from .course import Course
from .learner import LearningParameters

__all__ = ["Course", "LearningParameters"]
