"""What a GPU would be asked to do, counted by running the compiled kernels on the CPU. Counts are not speeds."""

import sys
from pathlib import Path

import numpy as np

import gputss
from gputss.algorithms.learning import Course, LearningParameters
from gputss.backends import choose_backend
from gputss.engine.workers import Workers
from gputss.kernels.arrays import NO_HALT

from ..case import Case, Figures

sys.path.append(str(Path(__file__).parents[2] / "tests" / "support"))
import hosted

A100 = {"multiprocessors": 108, "memory": 40 << 30}


def counts(case: Case, trials: int, probes: int) -> Figures:
    problem = case.problem
    seeds = gputss.solve(problem.graph, algorithm="mdg").target_set
    with hosted.hosting(**A100, counting=True) as device:
        (found,) = gputss.simulate(problem, [seeds], trials, threads=2, backend="cuda")
        figures = {
            "moved": sum(device.moved.values()),
            "launch": max(launch[2] for launch in device.launches),
            "trials_memory": device.most_held,
        }
    if not np.array_equal(found.activated, gputss.simulate(problem, [seeds], trials, backend="cpu")[0].activated):
        raise RuntimeError("the kernels gave other trials than the CPU; please report this bug")
    numbered, parameters = problem.replace(coverage=0.9).numbered, LearningParameters()
    with hosted.hosting(**A100) as device, Workers(2) as workers:
        prober = choose_backend("cuda", 0).prober(numbered, parameters.gauge(numbered), workers)
        course = Course(numbered, prober, 0, parameters, numbered.goal.need)
        for _ in range(2):
            # The first step also uploads the graph.
            device.transferred = 0
            course.step(probes, NO_HALT)
        step = {"transferred": device.transferred / numbered.size, "population": prober.full_launch}
        return figures | step | {"step_memory": device.most_held}
