"""GML. NetworkX's reader refuses repeated edges, repeated labels and all that is not ASCII, which real files hold."""

import re
from collections.abc import Iterator
from html.entities import html5

from ..edges import Edges
from ..files.input_file import DEEPEST, InputFile
from ._declared import Declared

_TOKEN = re.compile(r'"[^"]*"?|#[^\n]*|[\[\]]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w+;))(?(3)|;)")


def _character(entity: re.Match[str]) -> str:
    """Unlike in HTML, an entity needs its semicolon."""
    if entity[3]:
        return html5.get(entity[3], entity[0])
    code = int(entity[1]) if entity[1] else int(entity[2], 16)
    return chr(code) if code < 0x110000 and not 0xD800 <= code < 0xE000 else entity[0]


def _tokens(file: InputFile) -> Iterator[tuple[int, str]]:
    text, line, seen = file.text.decode(), 1, 0
    for match in _TOKEN.finditer(text):
        line, seen = line + text.count("\n", seen, match.start()), match.start()
        if not match[0].startswith("#"):
            yield line, match[0]


def read(file: InputFile) -> Edges:
    found, tokens = Declared(file), _tokens(file)
    open_lists: list[tuple[str, int, dict[str, str]]] = [("", 1, {})]
    for line, key in tokens:
        if key == "]":
            if len(open_lists) == 1:
                raise file.error("a ']' closes nothing", line)
            name, began, values = open_lists.pop()
            in_graph = len(open_lists) == 2 and open_lists[1][0] == "graph"
            if name == "graph" and len(open_lists) == 1:
                return found.edges(values.get("directed") == "1", "label")
            if in_graph and name == "node":
                found.add_vertex(values.get("id"), values, began)
            elif in_graph and name == "edge":
                directed = {"0": False, "1": True}.get(values.get("directed", ""))
                found.add_edge(values.get("source"), values.get("target"), directed, values, began)
            continue
        _, value = next(tokens, (line, ""))
        if value == "]" or key[0] in '["':
            raise file.error(f"expected a key and its value but found {key[:40]!r} and {value[:40]!r}", line)
        if value == "[":
            if len(open_lists) > DEEPEST:
                raise file.error(f"nested deeper than the limit of {DEEPEST}", line)
            open_lists.append((key.lower(), line, {}))
        else:
            open_lists[-1][2][key] = _ENTITY.sub(_character, value.strip('"'))
    if len(open_lists) > 1:
        raise file.error(f"'{open_lists[-1][0]} [' is never closed: the file is truncated", open_lists[-1][1])
    raise file.error("there is no 'graph [' list")
