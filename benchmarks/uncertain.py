"""`auto` under uncertainty at majority thresholds. Each set is confirmed on 1,000 trials of another seed."""

import statistics

from common import data_parser, find_graphs, print_header, print_row

import gputss

SECONDS = {"CA-CondMat": 30, "deezer_HR": 60, "com-amazon": 180}
CONFIRMING_SEED = 1_000


def confirmed(problem: gputss.Problem, result: gputss.Result) -> str:
    (found,) = gputss.simulate(problem, [result.target_set], seed=CONFIRMING_SEED)
    if problem.coverage:
        return f"{found.mean / result.vertices:.4f} ± {(found.mean - found.interval[0]) / result.vertices:.4f}"
    return f"{found.mean:,.0f} ± {found.mean - found.interval[0]:,.0f}"


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("--budget", type=int, help="the most reach for this budget with noise=0.5, in 15 s")
    parser.add_argument("--scale", type=float, default=1, help="of all times")
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    baselines = ("degree", "pagerank", "random", "mdg")
    if arguments.budget:
        print_header("Graph", "Budget", *(f"`{name}`" for name in (*baselines, "auto")))
    else:
        print_header("Graph", "Uncertainty", "Time", "`mdg`", "`auto`", "Fewer", "Confirmed coverage of each run")
    for name, (_, graph) in find_graphs(arguments.data, arguments.graphs or list(SECONDS)).items():

        def runs(problem: gputss.Problem, seconds: float) -> list[gputss.Result]:
            return [
                gputss.solve(problem, time_limit=arguments.scale * seconds, threads=2, seed=seed)
                for seed in range(arguments.seeds)
            ]

        if arguments.budget:
            problem = gputss.Problem(graph, noise=0.5, budget=arguments.budget)
            middle = sorted(runs(problem, 15), key=lambda result: result.reward)[arguments.seeds // 2]
            others = [gputss.solve(problem, algorithm=baseline) for baseline in baselines]
            print_row(name, arguments.budget, *(confirmed(problem, result) for result in (*others, middle)))
            continue
        for part, value in (("acceptance", 0.9), ("noise", 0.1)):
            problem, seconds = gputss.Problem(graph, coverage=0.9, **{part: value}), SECONDS.get(name, 30)
            baseline, found = gputss.solve(problem, algorithm="mdg", time_limit=600).size, runs(problem, seconds)
            size = statistics.median(result.size for result in found)
            checks = ", ".join(
                confirmed(problem, result) + ("" if result.goal_met else " (not met)") for result in found
            )
            print_row(
                name,
                f"`{part}={value}`",
                f"{arguments.scale * seconds:g} s",
                baseline,
                size,
                f"{1 - size / baseline:.1%}",
                checks,
            )


if __name__ == "__main__":
    main()
