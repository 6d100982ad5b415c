"""Reading a `Problem` that version 0.2 pickled."""

from typing import Any

from ..goals import GOALS
from ..variant import parts_of
from .statement import Statement, Values


def statement_of(attributes: dict[str, Any]) -> Statement:
    parts = parts_of(attributes["variant"])

    def amounts(name: str) -> Values | None:
        scaled = attributes[name]
        values = scaled.amounts * float(scaled.unit.numerator) / scaled.unit.denominator
        return Values(str(parts[name]), values) if name in parts else None

    return Statement(
        attributes["graph"],
        Values(attributes["thresholds"], attributes["_threshold"]),
        attributes["has_thresholds"],
        amounts("costs"),
        amounts("rewards"),
        attributes["required"],
        attributes["forbidden"],
        str(parts["weights"]) if "weights" in parts else None,
        {name: attributes[name] for name in GOALS if attributes.get(name) is not None},
    )
