"""The moves under a limit on rounds."""

from .covering import Covering
from .hastening import Hastening
from .trading import Trading

__all__ = ["Covering", "Hastening", "Trading"]
