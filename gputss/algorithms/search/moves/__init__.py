"""The moves of the search. To add one, write a module and add a line to MOVES."""

from .annealing import Annealing
from .descending import Descending
from .exchanging import Exchanging
from .move import Move, Outset
from .scouting import Scouting
from .tempering import Tempering

__all__ = ["MOVES", "Move", "Outset"]

MOVES: dict[str, type[Move]] = {
    "descend": Descending,
    "exchange": Exchanging,
    "temper": Tempering,
    "scout": Scouting,
    "anneal": Annealing,
}
"""Where two are equally due, the earlier goes first."""
