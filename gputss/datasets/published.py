"""Sizes from Doerr, Krejca and Vu (GECCO 2024) and their results file, github.com/nnguyenu/BRKGATSS.

They quote the two ant systems from Ramirez Sanchez, Chacon Sartori and Blum. Their code seeds
isolated vertices, which gputss does not need to; `size` takes those off.
"""

COLUMNS = ("mdg", "mdg+rev", "brkga", "fastbrkga", "fastbrkga+rev", "mmas", "mmas-learn", "best")
"""Single runs for the first two, averages of ten runs for the next five, and the best of all their runs."""

_ISOLATED = {"CA-AstroPh": 1, "CA-GrQc": 1, "CA-HepPh": 2, "CA-HepTh": 2}
_SIZES = {
    "Dolphins": (8, 7, 6.0, 6.0, 6.0, 6.0, 6.0, 6),
    "Football": (31, 28, 23.4, 23.5, 23.5, 23.0, 23.0, 22),
    "Karate": (3, 3, 3.0, 3.0, 3.0, 3.0, 3.0, 3),
    "Jazz": (29, 24, 21.1, 21.1, 21.1, 20.0, 20.0, 20),
    "CA-AstroPh": (1638, 1381, 1438.0, 1438.4, 1385.6, 1412.5, 1413.0, 1375),
    "CA-GrQc": (1031, 889, 930.7, 930.6, 897.0, 900.1, 899.4, 889),
    "CA-HepPh": (1524, 1257, 1347.8, 1349.2, 1285.7, 1297.2, 1298.4, 1257),
    "CA-HepTh": (1388, 1154, 1242.4, 1242.4, 1160.6, 1186.2, 1189.2, 1154),
    "CA-CondMat": (2933, 2326, 2592.8, 2599.5, 2364.1, 2422.3, 2428.0, 2326),
    "Email-Enron": (2882, 2676, 2679.1, 2671.7, 2639.1, 2686.0, 2699.4, 2633),
    "ego-facebook": (530, 477, 470.5, 473.2, 466.7, 482.8, 481.9, 460),
    "socfb-Brandeis99": (396, 356, 337.4, 332.4, 331.5, 369.2, 370.2, 320),
    "socfb-nips-ego": (10, 10, 10.0, 10.0, 10.0, 10.0, 10.0, 10),
    "socfb-Mich67": (206, 177, 168.1, 167.9, 167.9, 179.3, 179.3, 164),
    "soc-gplus": (69, 61, 63.0, 62.8, 61.1, 61.5, 61.9, 61),
    "musae_git": (196, 190, 178.4, 178.3, 178.1, 205.9, 206.4, 171),
    "loc-gowalla_edges": (5701, 4780, 5465.2, 5464.6, 4778.9, 5195.1, 5177.6, 4760),
    "gemsec_facebook_artist": (806, 688, 669.2, 671.1, 650.6, 744.7, 748.4, 610),
    "deezer_HR": (2374, 1895, 2092.1, 2096.5, 1892.2, 2247.0, 2255.9, 1873),
    "com-dblp": (37077, 29114, 36917.0, 36907.8, 29235.5, 33016.9, 32397.7, 29114),
    "Amazon0302": (35594, 26618, 35567.3, 35563.9, 26636.4, 30334.7, 29618.0, 26618),
    "Amazon0312": (31134, 23529, 31075.2, 31068.2, 23559.4, 26317.8, 26201.2, 23523),
    "Amazon0505": (31829, 24115, 31778.5, 31776.9, 24135.0, 27000.9, 26871.2, 24115),
    "Amazon0601": (31456, 23759, 31412.3, 31403.0, 23777.6, 26708.3, 26568.0, 23757),
}


def size(graph: str, column: str) -> float | None:
    if graph not in _SIZES or column not in COLUMNS:
        return None
    return round(_SIZES[graph][COLUMNS.index(column)] - _ISOLATED.get(graph, 0), 1)
