"""The TSS and MTS heuristics of Cordasco, Gargano, Rescigno and co-authors (arXiv 1610.03721, 1610.04838)."""

import heapq

import numpy as np

from ...arrays import Counts, Csr, Halt, Vertices
from ...jit import kernel

CANDIDATE, PARKED, REMOVED = range(3)


@kernel
def _entry(need: Counts, degree: Counts, vertex: int) -> tuple[float, int]:
    """A heap entry. The least comes first: activated vertices, then forced seeds, then the largest ratio."""
    if need[vertex] == 0:
        return -3.0, vertex
    if degree[vertex] < need[vertex]:
        return -2.0, vertex
    return -need[vertex] / (degree[vertex] * (degree[vertex] + 1.0)), vertex


@kernel
def peel(graph: Csr, threshold: Counts, in_degree: Counts, park: bool, halt: Halt) -> Vertices:
    """Run MTS if `park`, else TSS; ties go to the lowest index. After `halt` the set is incomplete."""
    need, degree = threshold.copy(), in_degree.copy()
    status = np.full(len(need), CANDIDATE, np.uint8)
    seeds, size = np.empty(len(need), np.uint32), 0
    heap = [_entry(need, degree, vertex) for vertex in range(len(need))]
    heapq.heapify(heap)
    # Every candidate's current entry is in the heap, among outdated ones.
    while heap and not halt[0]:
        rank, vertex = heapq.heappop(heap)
        was = status[vertex]
        if was == REMOVED or (was == PARKED and need[vertex] > 0) or rank != _entry(need, degree, vertex)[0]:
            continue
        activates = rank <= -2.0
        if rank == -2.0:
            seeds[size] = vertex
            size += 1
        status[vertex] = PARKED if park and not activates else REMOVED
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            neighbour = np.int64(graph.neighbours[arc])
            if status[neighbour] == REMOVED or need[neighbour] == 0:
                continue
            need[neighbour] -= activates
            degree[neighbour] -= was == CANDIDATE
            if status[neighbour] == CANDIDATE or need[neighbour] == 0:
                heapq.heappush(heap, _entry(need, degree, neighbour))
    return seeds[:size].copy()
