"""Draw the small example that opens docs/algorithm.md. Each panel's rounds come from `gputss.verify`."""

import sys

import matplotlib.pyplot as plt

import gputss

PLACES = {"a": (1.3, 1), "b": (0, 0), "c": (2, 0), "d": (2.7, 1), "e": (4, 0)}
EDGES = ["ab", "ac", "ad", "bc", "cd", "ce", "de"]
PANELS = {"1. Neither seed can go": "be", "2. Swap e for d": "bd", "3. Now b can go": "d"}


def main(path: str) -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "gputss"})
    figure, axes = plt.subplots(1, len(PANELS), figsize=(10, 2), layout="constrained")
    for panel, (title, seeds) in zip(axes, PANELS.items(), strict=True):
        outcome = gputss.verify([tuple(edge) for edge in EDGES], list(seeds))
        assert outcome.valid
        for edge in EDGES:
            panel.plot(*zip(*map(PLACES.get, edge), strict=True), color="#8c959f", zorder=0)
        for vertex, place in PLACES.items():
            at = outcome.activation_round[vertex]
            panel.scatter(*place, s=420, color="#0072b2" if at else "#d5400a")
            panel.text(*place, vertex, color="white", ha="center", va="center")
            below = place[1] < 0.9
            panel.annotate(
                f"round {at}" if at else "seed",
                place,
                (0, -22 if below else 15),
                textcoords="offset points",
                ha="center",
            )
        panel.set(title=title, xlim=(-0.6, 4.6), ylim=(-0.5, 1.5))
        panel.axis("off")
    figure.savefig(path, metadata={"Date": None} if path.endswith(".svg") else None)


if __name__ == "__main__":
    main(sys.argv[1])
