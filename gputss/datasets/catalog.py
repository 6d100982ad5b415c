"""The 24 graphs of Doerr, Krejca and Vu (GECCO 2024), with the best published sizes at majority thresholds.

com-amazon (Yang and Leskovec) is not one of theirs and has no record.

A record is the better of the results in github.com/nnguyenu/BRKGATSS, less the isolated vertices that their code
seeds, and in github.com/adetunji-david/TSS-experiment.
"""

from typing import NamedTuple


class Dataset(NamedTuple):
    name: str
    vertices: int
    edges: int
    record: int | None
    snap_path: str | None = None
    """Below snap.stanford.edu/data/, for the graphs that SNAP hosts."""
    member: str | None = None


DATASETS = (
    Dataset("Dolphins", 62, 159, 6),
    Dataset("Football", 115, 613, 22),
    Dataset("Karate", 34, 78, 3),
    Dataset("Jazz", 198, 2_742, 20),
    Dataset("CA-AstroPh", 18_772, 198_050, 1_366, "ca-AstroPh.txt.gz"),
    Dataset("CA-GrQc", 5_242, 14_484, 886, "ca-GrQc.txt.gz"),
    Dataset("CA-HepPh", 12_008, 118_489, 1_255, "ca-HepPh.txt.gz"),
    Dataset("CA-HepTh", 9_877, 25_973, 1_152, "ca-HepTh.txt.gz"),
    Dataset("CA-CondMat", 23_133, 93_439, 2_326, "ca-CondMat.txt.gz"),
    Dataset("Email-Enron", 36_692, 183_831, 2_633, "email-Enron.txt.gz"),
    Dataset("ego-facebook", 4_039, 88_234, 460, "facebook_combined.txt.gz"),
    Dataset("socfb-Brandeis99", 3_898, 137_567, 315),
    Dataset("socfb-nips-ego", 2_888, 2_981, 10),
    Dataset("socfb-Mich67", 3_748, 81_903, 164),
    Dataset("soc-gplus", 23_628, 39_194, 61),
    Dataset("musae_git", 37_700, 289_003, 171, "git_web_ml.zip", "musae_git_edges.csv"),
    Dataset("loc-gowalla_edges", 196_591, 950_327, 4_732, "loc-gowalla_edges.txt.gz"),
    Dataset("gemsec_facebook_artist", 50_515, 819_090, 584, "gemsec_facebook_dataset.tar.gz", "artist_edges.csv"),
    Dataset("deezer_HR", 54_573, 498_202, 1_714, "gemsec_deezer_dataset.tar.gz", "HR_edges.csv"),
    Dataset("com-dblp", 317_080, 1_049_866, 29_114, "bigdata/communities/com-dblp.ungraph.txt.gz"),
    Dataset("Amazon0302", 262_111, 899_792, 26_595, "amazon0302.txt.gz"),
    Dataset("Amazon0312", 400_727, 2_349_869, 23_516, "amazon0312.txt.gz"),
    Dataset("Amazon0505", 410_236, 2_439_437, 24_100, "amazon0505.txt.gz"),
    Dataset("Amazon0601", 403_394, 2_443_408, 23_723, "amazon0601.txt.gz"),
    Dataset("com-amazon", 334_863, 925_872, None, "bigdata/communities/com-amazon.ungraph.txt.gz"),
)


def recognise(vertices: int, edges: int) -> Dataset | None:
    """The known graph with these counts. Public copies are renumbered, so a fingerprint would miss them."""
    return next((item for item in DATASETS if (item.vertices, item.edges) == (vertices, edges)), None)
