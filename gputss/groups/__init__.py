"""One table that holds many networks, such as villages or schools, as a problem for each."""

from .splitting import Groups, pool, split

__all__ = ["Groups", "pool", "split"]
