"""The numbers that tune the search, in one frozen object. Only each move's `Prior` is in its own class.

Work is counted in arcs visited. A pair of numbers is a range, from which a value is drawn each time unless it says
otherwise. `python -m benchmarks constants` halves and doubles each number to see what it is worth.
"""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ...kernels.cpu.search.leverage import Smoothing
from ...kernels.cpu.search.prune import UNLIMITED
from ...kernels.cpu.search.swap import Swaps
from ..learning import LearningParameters
from ..screening import SCREENING, Screening


class Steps(NamedTuple):
    """A step is about the most work that is done between two looks at the limits."""

    cascades: int = 200
    """A thread's work in a step, in whole cascades."""
    work: tuple[int, int] = (3_000_000, 250_000_000)
    """The limits on that: from 10 ms to about a second."""
    fewest_cascades: int = 8
    """A step is longer still on a huge graph, since it begins with a cascade that only sets the scene."""


class Scheduling(NamedTuple):
    forgetting: float = 3
    """An earlier turn's weight is the share of all work so far that was done by then, to this power."""
    least_share: float = 0.05
    """Of the work that the best move gets. What does not pay now may pay later."""


class Start(NamedTuple):
    quick_work: int = 100_000_000
    """What pruning MDG's set, or enumerating a tiny problem, may take ahead of all else: about half a second."""
    quick_cascades: int = 40
    """A graph is large if that is too little for so many cascades."""
    rough_work: int = 500
    """What a rough prune allows for testing one seed."""
    pressed_margin: float = 0.06
    """The pressure greedy's set is pruned only if it is within this share of MDG's pruned set."""
    pressed_batches: int = 25
    """That greedy rates all vertices about so many times. Rating them after each seed would take quadratic time."""
    still_urgent: float = 0.9
    """In any greedy, a vertex is passed over if it has fallen below this share of its batch's lowest rating."""


class Sweep(NamedTuple):
    swaps: Swaps = Swaps(tries=64, limit=UNLIMITED, greed=0.0, onward=0.7)
    greed: tuple[float, float] = (4.0, 13.0)
    """For those swaps. Graphs with hubs do best at the low end, and regular ones at the high end."""
    damage_classes: int = 120
    """Seeds are swept in order of damage, rounded to so many classes, and by region within a class."""
    owners_work: float = 0.5
    """A seed that owns a fort can move but never go, so such seeds get only this share of a step's work."""
    shared_slice: float = 0.15
    """The share of a step's work after which threads merge. The more they change at once, the more of it clashes."""
    spare: float = 1.5
    """A thread is dealt this many times the seeds that it is expected to manage, so that none runs out early."""
    few_owners: float = 0.1
    """If a smaller share of the seeds own a fort, most of them serve one large cascade."""
    long: int = 10_000
    """With more seeds than this to test, a sweep takes longer than scouting does, so scouts go first."""


class Drifting(NamedTuple):
    owner_worth: float = 0.07
    """The work of drifting for each seed that owns a fort, over the work of a sweep for each other seed."""
    shares: tuple[float, float] = (0.1, 0.35)
    """Of the seeds, that move in one pass."""
    swaps: Swaps = Swaps(tries=8, limit=2_000, greed=2.0, onward=0.5)
    """Scouts and the greedy for a goal take an avalanche that reaches this limit for a huge one, too."""
    distrust: float = 0.15
    """The share of the later threads' seeds that a thread does without, since they may move."""


class Scouts(NamedTuple):
    entrants: int = 4
    """In a race, or one for each thread if that is more. After each leg, the better half go on for twice as long.

    Under a budget two shorter legs come first, with four times as many scouts.
    """
    updates: int = 32
    """Of a scout's ranking, in the leg of those entrants."""
    learning_rate: float = 0.2
    """At the start of a leg. It falls to 0 by the end."""
    repair_shares: tuple[float, float] = (0.05, 0.2)
    """The share of its cost that a scout leaves to repairs. Social graphs do best at the low end."""
    candidates: int = 16
    """For each repair."""
    boost: float = 1.3
    """A repair's score is raised to so many times the median of the last planted seeds."""
    smallest_region: float = 0.03
    """A scout favours from this share of the vertices to half of them."""
    budget_share: float = 0.5
    """The scouts' least share of the work under a budget. Few of them find a community that it can set off."""
    near_miss: float = 0.01
    """A race goes on only while it is within this share of the best set that any has had after as many legs."""


class Annealing(NamedTuple):
    hottest: float = 0.25
    coldest: float = 0.12
    shuffling: float = 0.25
    cascades: tuple[int, int] = (300, 10_000)
    """A region gets the work of so many of its own cascades. The more, the smaller the region."""


class Tempering(NamedTuple):
    hottest: tuple[float, float] = (0.3, 0.45)
    coldest: float = 0.04
    """Temperatures are in the mean cost of a seed."""
    swaps: Swaps = Swaps(tries=50, limit=UNLIMITED, greed=1.5, onward=0.75)
    meetings: int = 60
    """At least this often in a cycle, all threads go on from the cheapest set that any of them has."""
    fewest_temperatures: int = 6
    """In a cycle. One pass can take all the work that a short cycle has, and a cycle that ends hot gains nothing."""
    seeds_for_a_step: int = 500
    """The first cycle waits a step for every so many seeds, since it needs dozens of passes over all of them."""
    growth: int = 4
    """Each cycle is this many times as long as the one before."""
    most_cascades: int = 20_000
    """Past this length, more cycles pay better than longer ones, and each thread has its own, from a fresh start."""
    discount: float = 0.9
    """A vertex that the edge prices make a seed is tested as if it cost less by up to this share."""


class Pricing(NamedTuple):
    updates: int = 200
    first_step: float = 0.1
    last_step: float = 0.002
    """How far an edge's price moves in an update, in the mean cost of a seed."""
    early_updates: int = 8
    worthwhile: float = 0.25
    """It gives up after the early updates if its seeds cost less than this share of a real target set."""


class Growing(NamedTuple):
    foresight: tuple[float, float] = (0.05, 8.0)
    """What a unit of pressure is worth, in average rewards. The high end finds groups that need several seeds."""
    batch_share: float = 0.15
    """All gains are worked out again once the set has grown by this share."""


class Exchanging(NamedTuple):
    least_added: float = 0.005
    most_added: float = 0.5
    """The limits on what the added seeds may cost, over what the present ones do."""
    after_gain: float = 1.3
    after_failure: float = 0.5
    """What that share is multiplied by."""


class Proxies(NamedTuple):
    lead: int = 20
    """A proxy that leads gets this many times the work of the best move, in turns of so many steps."""
    adapting_ratio: int = 15
    """The search on a proxy does at least this many times the work of adapting its sets."""
    within_reach: float = 1.6
    """Everyone is sought while that costs at most this many times the budget, or the best cost for the coverage."""
    as_good: float = 1.15
    """Within this ratio, the large cascade is what matters most."""
    negligible: float = 0.003
    """A proxy leads while its best cost and the real problem's differ by no more than this share."""
    hopeless: int = 8
    """It is given up once its set takes this many times the limit."""


class Timely(NamedTuple):
    """Under a limit on rounds."""

    depths: tuple[int, int] = (2, 20)
    """The more rounds there are, within these, the further a change reaches. Swaps get more work, heat and tries."""
    round_work: int = 500
    """What a change may take for each of those rounds."""
    meetings: int = 16
    """Threads meet at least this often in a step. The longer they work apart, the more changes clash."""
    fewest_for_a_thread: int = 100
    """Seeds. With fewer, meeting takes longer than sweeping."""


class Covering(NamedTuple):
    """Under a limit of one round."""

    first_weight: int = 100
    """Weights rise by 1 at a time, so the higher they start, the calmer the search."""
    fewest_in_a_region: int = 1_000
    largest_cut: float = 0.03
    """With fewer seeds for each thread, or a larger share of the arcs between regions, the threads race."""


@dataclass(frozen=True)
class Parameters:
    without: frozenset[str] = frozenset()
    """The names of the moves to leave out."""
    steps: Steps = Steps()
    scheduling: Scheduling = Scheduling()
    start: Start = Start()
    screening: Screening = SCREENING
    sweep: Sweep = Sweep()
    drift: Drifting = Drifting()
    scout: Scouts = Scouts()
    leverage: Smoothing = Smoothing(window=0.4, horizon=31, damping=0.7, inherited=0.5)
    anneal: Annealing = Annealing()
    temper: Tempering = Tempering()
    pricing: Pricing = Pricing()
    grow: Growing = Growing()
    exchange: Exchanging = Exchanging()
    learning: LearningParameters = LearningParameters()
    proxy: Proxies = Proxies()
    timely: Timely = Timely()
    cover: Covering = Covering()

    def changed(self, group: str, **values: Any) -> "Parameters":
        """A copy with other values in one group, as in ``changed("scout", updates=20)``."""
        return replace(self, **{group: getattr(self, group)._replace(**values)})


DEFAULT = Parameters()
