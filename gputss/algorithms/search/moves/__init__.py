"""The moves of the search. To add one, write a module and add a line to MOVES."""

from .annealing import Annealing
from .descending import Descending
from .exchanging import Exchanging
from .learning import Learning
from .move import Move, Outset
from .rekindling import Rekindling
from .scouting import Scouting
from .tempering import Tempering
from .timely import Covering, Hastening, Trading

__all__ = ["MOVES", "Move", "Outset"]

MOVES: dict[str, type[Move]] = {
    "exchange": Exchanging,
    "descend": Descending,
    "scout": Scouting,
    "rekindle": Rekindling,
    "learn": Learning,
    "temper": Tempering,
    "anneal": Annealing,
    "cover": Covering,
    "hasten": Hastening,
    "trade": Trading,
}
"""By the names that `without` takes. Where two are equally due, the earlier goes first."""
