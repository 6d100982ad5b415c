"""GraphML. Nested graphs are read as one."""

from ..edges import Edges
from ..files.input_file import InputFile
from ._declared import Declared
from ._xml import Element, XmlReader


class _Reader(XmlReader):
    root, format_name = "graphml", "GraphML"

    def __init__(self, file: InputFile) -> None:
        super().__init__(file)
        self.found, self.seen_graph = Declared(self.file), False
        self.directed = [False]
        """The default of each graph that is open."""
        self.names: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def start(self, element: Element) -> None:
        tag, given, line = element.tag, element.attributes, element.line
        if tag == "hyperedge" or (tag == "graph" and len(self.open) == 1 and self.seen_graph):
            raise self.file.error("hyperedges and files of several graphs are not supported", line)
        element.values.update(self.defaults.get(tag, {}))
        if tag == "key" and "id" in given:
            for kind, names in self.names.items():
                if given.get("for", "all") in (kind, "all"):
                    names[given["id"]] = given.get("attr.name", given["id"])
        elif tag == "graph":
            self.seen_graph = True
            self.directed.append(given["edgedefault"] == "directed" if "edgedefault" in given else self.directed[-1])
        elif tag == "node":
            self.found.add_vertex(given.get("id"), element.values, line)
        elif tag == "edge":
            directed = given["directed"] in ("true", "1") if "directed" in given else self.directed[-1]
            self.found.add_edge(given.get("source"), given.get("target"), directed, element.values, line)

    def end(self, element: Element, text: str) -> None:
        parent = self.open[-1]
        if element.tag == "graph":
            self.directed.pop()
        elif element.tag == "data" and (name := self.names.get(parent.tag, {}).get(element.attributes.get("key", ""))):
            parent.values[name] = text
        elif element.tag == "default":
            for kind, names in self.names.items():
                if name := names.get(parent.attributes.get("id", "")):
                    self.defaults[kind][name] = text


def read(file: InputFile) -> Edges:
    reader = _Reader(file)
    reader.parse()
    return reader.found.edges()
