"""Node-link JSON as D3 and NetworkX write it, and NetworkX's adjacency and Cytoscape forms."""

from typing import Any

import numpy as np

from ...result import restored_label
from ..edges import Edges, attribute_columns, label_array
from ..files.input_file import InputFile
from ..weights import from_attributes

ID_KEYS = ("id", "key", "name")


def read(file: InputFile) -> Edges:
    record = file.json()
    nodes, links = _parts(file, record)
    key = next((key for key in ID_KEYS if all(key in node for node in nodes)), None)
    try:
        ids = [restored_label(node[key]) for node in nodes] if key else list(range(len(nodes)))
        ends = [restored_label(_end(file, link, at, side)) for at, link in enumerate(links) for side in (0, 1)]
        if "elements" in record and not set(ends) <= set(ids):
            # NetworkX's Cytoscape edges refer to the nodes' values.
            by_value = {restored_label(node.get("value")): label for node, label in zip(nodes, ids, strict=True)}
            ends = [by_value[end] for end in ends] if set(ends) <= set(by_value) else ends
        number = {label: at for at, label in enumerate(ids)}
        unknown = [end for end in ends if end not in number]
    except TypeError:
        raise file.error("a node's id is an object, and cannot be a label") from None
    # D3 refers to nodes by their place in the list.
    by_place = all(type(end) is int and 0 <= end < len(ids) for end in ends) and not any(type(id) is int for id in ids)
    if unknown and by_place and all(str(end) in number for end in ends):
        by_place, unknown = key != "id", []
        ends = ends if by_place else [str(end) for end in ends]
        file.note(
            f"took the edges' numbers for the nodes' {'positions, from 0' if by_place else 'ids, which are text'}"
        )
    elif unknown and by_place and any(str(label).isdecimal() for label in ids):
        file.note("took the edges' numbers for the nodes' positions, from 0")
    if len(number) < len(ids):
        if not by_place:
            raise file.error(f"node {next(id for at, id in enumerate(ids) if number[id] != at)!r} is declared twice")
        file.note("vertex names are repeated, so vertices are labelled by their places")
        ids = list(range(len(ids)))
    if unknown and not by_place:
        raise file.error(f"an edge ends at {unknown[0]!r}, which is no declared node")
    codes = np.array(ends if by_place else [number[end] for end in ends], np.uint32)
    directed = record.get("directed")
    arrows = directed if isinstance(directed, bool) else None
    records = [link if isinstance(link, dict) else dict(zip(["weight"], link[2:], strict=False)) for link in links]
    weights = from_attributes(records, file.options.weights, file.where)
    return Edges(codes[0::2], codes[1::2], label_array(ids), arrows, attribute_columns(nodes)).weighed(weights)


def _parts(file: InputFile, record: Any) -> tuple[list[dict[str, Any]], list[Any]]:
    graph = record.get("elements", record) if isinstance(record, dict) else None
    nodes = graph.get("nodes") if isinstance(graph, dict) else None
    links = (
        graph
        and nodes is not None
        and next((graph[key] for key in ("links", "edges", "adjacency") if key in graph), None)
    )
    if not isinstance(graph, dict) or not isinstance(nodes, list) or not isinstance(links, list):
        raise file.error("this JSON is no node-link graph, which has the lists 'nodes' and 'links' or 'edges'")
    nodes = [_content(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    if graph is not record and all("value" in node and node.get("id") == str(node["value"]) for node in nodes):
        # NetworkX writes ids as text, and its edges refer to the values.
        nodes = [{**node, "id": node["value"]} for node in nodes]
    if "links" not in graph and "edges" not in graph:
        try:
            links = [
                {**link, "source": node["id"], "target": link["id"]}
                for node, own in zip(nodes, links, strict=True)
                for link in own
            ]
        except (KeyError, TypeError, ValueError):
            raise file.error("'adjacency' must hold a list of objects with an 'id' for each node") from None
    return nodes, [_content(link) if isinstance(link, dict) else link for link in links]


def _content(item: dict[str, Any]) -> dict[str, Any]:
    """Cytoscape wraps everything in 'data'."""
    return {**item["data"], **item} if isinstance(item.get("data"), dict) else item


def _end(file: InputFile, link: Any, position: int, side: int) -> Any:
    if isinstance(link, list) and len(link) > 1:
        return link[side]
    for key in (("source", "from"), ("target", "to"))[side]:
        if isinstance(link, dict) and link.get(key) is not None:
            return link[key].get("id") if isinstance(link[key], dict) else link[key]
    raise file.error(f"edge {position} lacks its source or target")
