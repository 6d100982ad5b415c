"""GraphML, streamed through Expat. Entity declarations are refused, so nothing is expanded or fetched."""

import re
from dataclasses import replace
from typing import Any
from xml.parsers import expat

from ..edges import Edges
from ..files.input_file import InputFile
from ._declared import Declared

_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]*encoding=[\"']((?![Uu][Tt][Ff])[\w-]+)")
_ENDS_EARLY = {
    expat.errors.codes[text] for text in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)
}


class _Reader:
    def __init__(self, file: InputFile) -> None:
        self.file, self.found = file, Declared(file)
        self.directed: bool | None = None
        self.key_names: dict[str, str] = {}
        self.defaults: dict[str, str] = {}
        self.open: list[tuple[str, dict[str, str], dict[str, Any]]] = [("", {}, {})]
        self.characters: list[str] = []
        self.parser = expat.ParserCreate("utf-8", namespace_separator=" ")
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.characters.append
        self.parser.EntityDeclHandler = self.refuse_entity

    def refuse_entity(self, name: str, *_: object) -> None:
        raise self.file.error(
            f"declares the XML entity {name!r}; entities are not expanded", self.parser.CurrentLineNumber
        )

    def start(self, qualified: str, attributes: dict[str, str]) -> None:
        tag, line = qualified.rpartition(" ")[2], self.parser.CurrentLineNumber
        values: dict[str, Any] = {}
        if len(self.open) == 1 and tag != "graphml":
            raise self.file.error(f"this XML is <{tag}>, not GraphML", line)
        if tag == "hyperedge" or (tag == "graph" and len(self.open) == 2 and self.directed is not None):
            raise self.file.error("hyperedges and files of several graphs are not supported", line)
        if tag == "key" and attributes.get("for", "all") in ("node", "all") and "id" in attributes:
            self.key_names[attributes["id"]] = attributes.get("attr.name", attributes["id"])
        elif tag == "graph" and self.directed is None:
            self.directed = attributes.get("edgedefault") == "directed"
        elif tag == "node":
            values.update(self.defaults)
            self.found.add_vertex(attributes.get("id"), values, line)
        elif tag == "edge":
            directed = attributes["directed"] in ("true", "1") if "directed" in attributes else None
            self.found.add_edge(attributes.get("source"), attributes.get("target"), directed, line)
        self.open.append((tag, attributes, values))
        self.characters.clear()

    def end(self, _: str) -> None:
        tag, attributes, _values = self.open.pop()
        parent, parent_attributes, parent_values = self.open[-1]
        if tag == "data" and parent == "node" and attributes.get("key") in self.key_names:
            parent_values[self.key_names[attributes["key"]]] = "".join(self.characters).strip()
        elif tag == "default" and parent_attributes.get("id") in self.key_names:
            self.defaults[self.key_names[parent_attributes["id"]]] = "".join(self.characters).strip()


def read(file: InputFile) -> Edges:
    if file.options.encoding is None and (declared := _DECLARED_ENCODING.match(file.data)):
        file.notes.clear()
        file = replace(file, options=replace(file.options, encoding=declared[1].decode()))
    reader = _Reader(file)
    blank_lines = file.text[: len(file.text) - len(file.text.lstrip())].count(b"\n")
    try:
        reader.parser.Parse(file.text.lstrip(), True)
    except expat.ExpatError as error:
        cause = "the file is truncated" if error.code in _ENDS_EARLY else expat.ErrorString(error.code)
        raise file.error(f"not well-formed XML: {cause}", error.lineno + blank_lines) from None
    return reader.found.edges(bool(reader.directed))
