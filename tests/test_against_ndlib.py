"""Our spreads against those of NDlib's threshold models, round by round.

NDlib compares float sums, so weights and thresholds here are multiples of 1/64, which floats hold exactly.
"""

import networkx as nx
import numpy as np
import pytest

import gputss

pytestmark = pytest.mark.thorough


def ndlib_rounds(model, thresholds, weights, seeds):
    settings = pytest.importorskip("ndlib.models.ModelConfig").Configuration()
    settings.add_model_initial_configuration("Infected", seeds)
    for vertex, threshold in enumerate(thresholds.tolist()):
        settings.add_node_configuration("threshold", vertex, threshold)
    for edge, weight in weights.items():
        # NDlib looks a weight up by its target and then its source.
        settings.add_edge_configuration("weight", edge[::-1], weight)
    model.set_initial_status(settings)
    rounds = {}
    while 1 in (step := model.iteration())["status"].values():
        rounds.update({vertex: step["iteration"] for vertex, status in step["status"].items() if status == 1})
    return rounds


def test_spreads_equal_those_of_ndlib():
    epidemics, spreading = pytest.importorskip("ndlib.models.epidemics"), 0
    for seed in range(400):
        generator, directed, weighted = np.random.default_rng(seed), bool(seed % 2), bool(seed // 2 % 2)
        graph = nx.gnm_random_graph(100, 400, seed=seed, directed=directed)
        shares, seeds = generator.integers(1, 65, 100) / 64, generator.permutation(100)[: 1 + seed % 20].tolist()
        weights = {edge: generator.integers(1, 33) / 64 for edge in graph.edges} if weighted else {}
        nx.set_edge_attributes(graph, weights, "weight")
        if weighted:
            model, problem = (
                epidemics.GeneralThresholdModel,
                gputss.Problem(graph, shares, weights=True, directed=directed),
            )
        else:
            # At a share of no in-neighbours, gputss activates a vertex and NDlib does not.
            seeds = sorted({*seeds, *(v for v in graph if not (graph.in_degree if directed else graph.degree)(v))})
            model, problem = epidemics.ThresholdModel, gputss.Problem(graph, fractions=shares, directed=directed)
        theirs, (spread,) = ndlib_rounds(model(graph), shares, weights, seeds), gputss.spread_batch(problem, [seeds])
        assert gputss.verify(problem, seeds).activation_round == theirs and spread.activated == len(theirs), seed
        spreading += len(theirs) > len(seeds)
    assert spreading > 300
