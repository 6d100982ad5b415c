"""Which runs solved the same problem."""

from collections.abc import Sequence

from ..result import Result


def fingerprints(results: Sequence[Result]) -> list[str]:
    """Each run's problem. Format version 1 knew some problems by another fingerprint, which later runs also hold."""
    current = {result.ordered_fingerprint: result.fingerprint for result in results if result.ordered_fingerprint}
    return [current.get(result.fingerprint, result.fingerprint) for result in results]
