"""Gephi's GEXF. A dynamic graph is read as all that it ever holds."""

from ..edges import Edges
from ..files.input_file import InputFile
from ._declared import Declared
from ._xml import Element, XmlReader


class _Reader(XmlReader):
    root, format_name = "gexf", "GEXF"

    def __init__(self, file: InputFile) -> None:
        super().__init__(file)
        self.found, self.default_type = Declared(self.file), "undirected"
        self.titles: dict[tuple[str, str], str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {"weight": "1"}}

    def start(self, element: Element) -> None:
        tag, given, line = element.tag, element.attributes, element.line
        element.values.update(self.defaults.get(tag, {}))
        if tag == "graph":
            self.default_type = given.get("defaultedgetype", self.default_type)
            if given.get("mode") == "dynamic":
                self.file.note("the graph changes over time, and was read with every edge that it ever has")
        elif tag == "attribute" and "id" in given:
            self.titles[self.open[-1].attributes.get("class", "node"), given["id"]] = given.get("title", given["id"])
        elif tag == "node":
            element.values.update({name: given[name] for name in ("id", "label") if name in given})
            self.found.add_vertex(given.get("id"), element.values, line)
        elif tag == "edge":
            element.values.update({"weight": given["weight"]} if "weight" in given else {})
            directed = given.get("type", self.default_type) == "directed"
            self.found.add_edge(given.get("source"), given.get("target"), directed, element.values, line)
        elif tag == "attvalue" and len(self.open) > 1:
            owner, key = self.open[-2], given.get("for", given.get("id", ""))
            owner.values[self.titles.get((owner.tag, key), key)] = given.get("value")

    def end(self, element: Element, text: str) -> None:
        if element.tag == "default" and len(self.open) > 1:
            kind = self.open[-2].attributes.get("class", "node")
            if kind in self.defaults and (title := self.titles.get((kind, self.open[-1].attributes.get("id", "")))):
                self.defaults[kind][title] = text


def read(file: InputFile) -> Edges:
    reader = _Reader(file)
    reader.parse()
    return reader.found.edges(name_attribute="label")
