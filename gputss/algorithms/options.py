"""Declaring an algorithm's options."""

from dataclasses import field
from typing import Any


def option(default: Any, help: str) -> Any:
    """A field of an algorithm's options, with the text for its flag. Its type and default make the rest of the flag."""
    return field(default=default, metadata={"help": help})
