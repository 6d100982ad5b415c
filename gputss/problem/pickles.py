"""Reading a `Problem` that version 0.2 pickled."""

from typing import Any

from ..goals import GOALS
from ..variant import parts_of
from .statement import Statement, Values
from .vertex_values import is_rule


def statement_of(attributes: dict[str, Any]) -> Statement:
    parts, name = parts_of(attributes["variant"]), attributes["thresholds"]

    def amounts(name: str) -> Values | None:
        scaled = attributes[name]
        values = scaled.values(scaled.amounts).astype(float)
        return Values(str(parts[name]), values, _rule(str(parts[name]))) if name in parts else None

    return Statement(
        attributes["graph"],
        Values(name, attributes["_threshold"], _rule(name.removeprefix("fractions=")), name.startswith("fractions=")),
        attributes["has_thresholds"],
        amounts("costs"),
        amounts("rewards"),
        attributes["required"],
        attributes["forbidden"],
        str(parts["weights"]) if "weights" in parts else None,
        {name: attributes[name] for name in GOALS if attributes.get(name) is not None},
    )


def _rule(name: str) -> str | None:
    return name if is_rule(name) else None
