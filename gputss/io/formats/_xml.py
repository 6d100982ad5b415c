"""XML, streamed through Expat. Entity declarations are refused, so nothing is expanded or fetched."""

import re
from dataclasses import dataclass, field, replace
from typing import Any
from xml.parsers import expat

from ..files.input_file import DEEPEST, InputFile

_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]*encoding=[\"']((?![Uu][Tt][Ff])[\w-]+)")
_ENDS_EARLY = {
    expat.errors.codes[text] for text in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)
}


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    values: dict[str, Any] = field(default_factory=dict)
    """What its children have said about it."""


class XmlReader:
    """Calls `start` and `end` for each element, with `open` holding the elements around it."""

    root: str
    format_name: str

    def __init__(self, file: InputFile) -> None:
        if file.options.encoding is None and (declared := _DECLARED_ENCODING.match(file.data)):
            file.notes.clear()
            file = replace(file, options=replace(file.options, encoding=declared[1].decode()))
        self.file = file
        self.open: list[Element] = []
        self._characters: list[str] = []
        self._parser = expat.ParserCreate("utf-8", namespace_separator=" ")

    def start(self, element: Element) -> None:
        raise NotImplementedError

    def end(self, element: Element, text: str) -> None:
        raise NotImplementedError

    def parse(self) -> None:
        parser, text = self._parser, self.file.text
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._characters.append, self._refuse_entity
        try:
            parser.Parse(text.lstrip(), True)
        except expat.ExpatError as error:
            cause = "the file is truncated" if error.code in _ENDS_EARLY else expat.ErrorString(error.code)
            blank_lines = text[: len(text) - len(text.lstrip())].count(b"\n")
            raise self.file.error(f"not well-formed XML: {cause}", error.lineno + blank_lines) from None

    def _refuse_entity(self, name: str, *_: object) -> None:
        line = self._parser.CurrentLineNumber
        raise self.file.error(f"declares the XML entity {name!r}; entities are not expanded", line)

    def _start(self, qualified: str, attributes: dict[str, str]) -> None:
        element = Element(qualified.rpartition(" ")[2], attributes, self._parser.CurrentLineNumber)
        if not self.open and element.tag != self.root:
            raise self.file.error(f"this XML is <{element.tag}>, not {self.format_name}", element.line)
        if len(self.open) >= DEEPEST:
            raise self.file.error(f"nested deeper than the limit of {DEEPEST}", element.line)
        self.start(element)
        self.open.append(element)
        self._characters.clear()

    def _end(self, _: str) -> None:
        element = self.open.pop()
        if self.open:
            self.end(element, "".join(self._characters).strip())
        self._characters.clear()
