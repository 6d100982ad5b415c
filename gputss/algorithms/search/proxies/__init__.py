"""Related problems that the search solves beside the real one. A problem has at most one."""

from .everyone import EveryoneProxy
from .proxy import Proxy
from .unlimited import UnlimitedProxy

__all__ = ["PROXIES", "Proxy"]

PROXIES: dict[str, type[Proxy]] = {
    "ignite": EveryoneProxy,
    "relax": UnlimitedProxy,
}
