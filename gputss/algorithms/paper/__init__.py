"""The algorithms of Doerr, Krejca and Vu (GECCO 2024), and the baselines that they compare with."""
