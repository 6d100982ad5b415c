"""Gephi's GEXF. A dynamic graph is read as all that it ever holds."""

from ..edges import Edges
from ..files.input_file import InputFile
from ..weights import OWN_NAMES, as_float
from ._declared import Declared
from ._xml import Element, XmlReader

_DIRECTED = {"directed": True, "undirected": False, "mutual": False}


class _Reader(XmlReader):
    root, format_name = "gexf", "GEXF"

    def __init__(self, file: InputFile) -> None:
        super().__init__(file)
        self.found, self.default_type = Declared(self.file), "undirected"
        self.titles: dict[tuple[str, str], str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.last_owner: Element | None = None
        self.given: set[str] = set()
        """The attributes that have had a value in `last_owner`."""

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
            # NetworkX puts an attribute called type here, whatever it holds.
            directed = _DIRECTED.get(given.get("type", ""), self.default_type == "directed")
            self.found.add_edge(given.get("source"), given.get("target"), directed, element.values, line)
        elif tag == "attvalue" and len(self.open) > 1:
            owner, key = self.open[-2], given.get("for", given.get("id", ""))
            title = self.titles.get((owner.tag, key), key)
            for name in {title, "weight"} if (owner.tag, key) == ("edge", "weight") else {title}:
                self._set(owner, name, given.get("value"))

    def _set(self, owner: Element, name: str, value: str | None) -> None:
        if owner is not self.last_owner:
            self.last_owner, self.given = owner, set()
        if name in self.given and value != owner.values[name]:
            self.file.note(
                f"the {owner.tag} attribute {name!r} changes over time; of its numbers, the largest was taken"
            )
            value = owner.values[name] if as_float(owner.values[name]) > as_float(value) else value
        owner.values[name] = value
        self.given.add(name)

    def end(self, element: Element, text: str) -> None:
        if element.tag == "default" and len(self.open) > 1:
            kind = self.open[-2].attributes.get("class", "node")
            if kind in self.defaults and (title := self.titles.get((kind, self.open[-1].attributes.get("id", "")))):
                self.defaults[kind][title] = text


def read(file: InputFile) -> Edges:
    reader = _Reader(file)
    reader.parse()
    # An edge that states no weight has the weight 1.
    records = reader.found.link_attributes
    own = {name for record in records for name in record if name.lower() in OWN_NAMES} or {"weight"}
    for name in (name for name in own if name.lower() == "weight"):
        for record in records:
            record.setdefault(name, "1")
    return reader.found.edges(name_attribute="label")
