"""Putting seed sets through random trials."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from time import perf_counter

import numpy as np

from .backends import choose_backend
from .engine.backend import Backend, Cascades, add_to, new_tally
from .engine.intervals import interval
from .engine.limits import shown, whole
from .engine.supervisor import interrupts_deferred, note_interrupt
from .engine.trials import DEFAULT_TRIALS, SIMULATING, least_reward, most_reward, streams
from .engine.workers import Workers, thread_count
from .errors import InputError
from .kernels.arrays import Amounts, Vertices
from .kernels.cpu.spreading.batch import ACTIVATED, REWARD, ROUNDS, Tally
from .kernels.cpu.spreading.lanes import MOST_LANES
from .problem import Problem, as_problem
from .problem.thresholds import MAJORITY, Thresholds
from .read import GraphLike, read_if_path
from .simulation import Simulation
from .vertex_sets import distinct_numbers_in

CHUNK_SECONDS = 1.0
"""Chunks of trials grow while they stay shorter than this. Ctrl-C loses the chunk at hand."""
CHUNK_GROWTH = 8
"""Each chunk adds up a count for every vertex, so on a large graph many small ones would be slow."""
MOST_SIMULATED = 10_000_000
"""Trials. So many take about 700 MB for each set."""

SeedSets = Iterable[Iterable[Hashable]] | Mapping[str, Iterable[Hashable]]


def simulate(
    graph: GraphLike,
    seed_sets: SeedSets,
    trials: int = DEFAULT_TRIALS,
    seed: int = 0,
    threads: int | None = None,
    backend: str = "auto",
    *,
    thresholds: Thresholds = MAJORITY,
    device: int = 0,
    directed: bool | None = None,
    progress: Callable[[int], None] | None = None,
) -> list[Simulation]:
    """Run each seed set through the same random trials of a problem's `acceptance`, `noise` or drawn thresholds.

    Parameters
    ----------
    graph
        A `Problem`, or a graph, on which all trials are alike.
    seed_sets
        A list of collections of labels, or a mapping from names to them. There is one `Simulation` for each, in order.
    trials, seed
        A draw depends only on the seed, the trial and the vertex: not on the set, the threads or the backend.
    progress
        Called with the number of trials done, after each chunk of them.
    threads, backend, thresholds, device, directed
        As in `solve`.

    Raises
    ------
    InputError
        If a seed is not a label of the graph, or the trials are not from 1 to 10,000,000.

    Notes
    -----
    Ctrl-C returns the trials done so far, as many for each set. It raises if there are none yet.

    Examples
    --------
    >>> import gputss
    >>> problem = gputss.Problem([("a", "b"), ("b", "c")], acceptance=0.5)
    >>> one, two = gputss.simulate(problem, {"one": ["b"], "two": ["a", "c"]}, trials=10_000)
    >>> one.interval[1] < two.interval[0]
    True
    """
    trials, seed = checked_trials(trials), whole("seed", seed)
    problem = as_problem(read_if_path(graph, directed, backend, device), thresholds, directed)
    if isinstance(seed_sets, str) or not isinstance(seed_sets, Iterable):
        raise InputError(f"expected a list of seed sets, not {seed_sets!r:.60}")
    named = seed_sets if isinstance(seed_sets, Mapping) else {f"set {at}": each for at, each in enumerate(seed_sets, 1)}
    sets = {str(name): distinct_numbers_in(problem.graph, seeds) for name, seeds in named.items()}
    with Workers(thread_count(threads)) as workers:
        chosen = choose_backend(backend, whole("device", device))
        found = run_trials(problem, list(sets.items()), trials, seed, chosen, workers, progress)
    note_interrupt(any(each.trials < trials for each in found), "the trials done so far")
    return found


def checked_trials(trials: int) -> int:
    if whole("trials", trials, 1) > MOST_SIMULATED:
        raise InputError(f"trials must be at most {MOST_SIMULATED:,}, since each is kept; not {shown(trials)}")
    return int(trials)


@dataclass
class _Record:
    seeds: Vertices
    tally: Tally
    outcomes: list[Amounts] = field(default_factory=list)


def run_trials(
    problem: Problem,
    sets: list[tuple[str, Vertices]],
    trials: int,
    seed: int,
    backend: Backend,
    workers: Workers,
    progress: Callable[[int], None] | None = None,
    purpose: int = SIMULATING,
) -> list[Simulation]:
    """`simulate` on prepared input."""
    stated = problem.stated
    distinct = trials if stated.uncertain else 1
    spreader = backend.spreader(stated, workers, distinct * len(sets))
    records = [_Record(seeds, new_tally(stated)) for _, seeds in sets]
    done, chunk = 0, MOST_LANES * workers.count
    try:
        while done < distinct and sets:
            chunk = max(chunk, spreader.full_launch)
            began, drawn = perf_counter(), streams(seed, purpose, done, min(chunk, distinct - done))
            tallies = [new_tally(stated) for _ in records]
            found = [
                spreader.run(Cascades.of([each.seeds], drawn), tally)
                for each, tally in zip(records, tallies, strict=True)
            ]
            with interrupts_deferred():
                for record, outcomes, tally in zip(records, found, tallies, strict=True):
                    record.outcomes.append(outcomes)
                    add_to(record.tally, tally)
                done += len(drawn)
            chunk *= CHUNK_GROWTH if CHUNK_GROWTH * (perf_counter() - began) < CHUNK_SECONDS else 1
            if progress is not None:
                progress(done * trials // distinct)
    except KeyboardInterrupt:
        if not done:
            raise
    repeats = trials // distinct
    return [
        _simulation(problem, name, each, repeats, backend.name) for (name, _), each in zip(sets, records, strict=True)
    ]


def _simulation(problem: Problem, name: str, record: _Record, repeats: int, backend: str) -> Simulation:
    outcomes, unit = np.concatenate(record.outcomes), problem.rewards
    stated, rewards = problem.stated, outcomes[:, REWARD]
    ends = rewards[0], rewards[0]
    if stated.uncertain:
        ends = least_reward(stated, record.seeds), most_reward(stated, record.seeds)
    low, high = unit.values(np.array(interval(rewards, *ends), float)).tolist()
    reward = unit.values(rewards).repeat(repeats)
    return Simulation(
        name=name,
        size=len(record.seeds),
        cost=problem.cost_of(record.seeds),
        activated=outcomes[:, ACTIVATED].repeat(repeats),
        reward=reward,
        rounds=outcomes[:, ROUNDS].repeat(repeats),
        # Summing decimals moves the mean's last digit.
        interval=(min(low, float(reward.mean())), max(high, float(reward.mean()))),
        activation=record.tally.by_round[: outcomes[:, ROUNDS].max() + 1] / len(outcomes),
        backend=backend,
        graph=problem.graph,
        share_active=record.tally.by_vertex / len(outcomes),
        faults=problem.faults(record.seeds, stated.size, stated.total_reward),
    )
