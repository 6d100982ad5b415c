"""Which runs solved the same problem."""

from collections import defaultdict
from collections.abc import Sequence

from ..result import Result, former_fingerprint


def fingerprints(results: Sequence[Result]) -> list[str]:
    """Each run's problem. Earlier formats knew some problems by other fingerprints, which later runs give away."""
    successors = defaultdict(set)
    for result in results:
        for former in {result.ordered_fingerprint, former_fingerprint(result.fingerprint)} - {result.fingerprint}:
            successors[former].add(result.fingerprint)
    current = {former: next(iter(later)) for former, later in successors.items() if former and len(later) == 1}
    return [current.get(result.fingerprint, result.fingerprint) for result in results]
