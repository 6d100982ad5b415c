"""What is to be solved, with the user's labels and units."""

import sys

from .. import units
from .problem import Problem, as_problem, point_to_problem

__all__ = ["Problem", "as_problem", "point_to_problem"]

# Where pickles from version 0.2 look for Scaled.
sys.modules["gputss.engine.units"] = units
