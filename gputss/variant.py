"""A problem's parts in words, such as ``costs=degree budget=50``, and back."""

import re
from collections.abc import Mapping
from typing import Any

from .goals import GOALS

CONDITIONS = ("max_rounds", "acceptance", "noise")
"""The parts that a batch can sweep, besides the goal."""
PARTS = ("costs", "rewards", "weights", "required", "forbidden", *CONDITIONS)
"""All but the thresholds and the goal."""


def variant_of(parts: Mapping[str, Any]) -> str:
    return " ".join(f"{name}={parts[name]}" for name in (*PARTS, *GOALS) if parts.get(name) is not None)


def parts_of(variant: str) -> dict[str, Any]:
    """Numbers come back as numbers."""
    pieces = re.split(rf"(?:^| )({'|'.join((*PARTS, *GOALS))})=", variant)
    return {name: _number_or_text(text) for name, text in zip(pieces[1::2], pieces[2::2], strict=True)}


def _number_or_text(text: str) -> Any:
    if re.fullmatch(r"[0-9]+", text):
        return int(text)
    return float(text) if re.fullmatch(r"[0-9]+(\.[0-9]+)?(e[-+][0-9]+)?", text) else text
