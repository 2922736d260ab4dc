import itertools
import random
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from graphs import BOWTIE, PETERSEN, cycle, random_cactus

from costcolor import solve
from costcolor._output.plot.layout import layout


def crosses(a, b, c, d):
    def side(p, q, r):
        return np.sign(((q - p).conjugate() * (r - p)).imag)

    return side(a, b, c) != side(a, b, d) and side(c, d, a) != side(c, d, b)


@pytest.mark.parametrize("seed", range(16))
def test_a_cactus_is_drawn_without_crossings(seed):
    rng = random.Random(seed)
    edges = random_cactus(rng, rng.randint(3, 60), cycle(rng.choice([2, 3, 12])))
    edges += [(-1 - u, -1 - v) for u, v in BOWTIE]
    vertices, ends = np.unique(np.array(edges).ravel(), return_inverse=True)
    ends = ends.astype(np.int32).reshape(-1, 2)
    points = layout(ends, len(vertices))
    assert min(abs(p - q) for p, q in itertools.combinations(points, 2)) > 0.05
    for one, other in itertools.combinations(ends.tolist(), 2):
        assert len({*one, *other}) < 4 or not crosses(*points[one + other])


@pytest.mark.parametrize(
    ("edges", "panels"),
    [
        (BOWTIE, 2),
        (PETERSEN, 2),
        ([(0, 0), (1, 2), (1, 2), (1, 2)], 2),
        ([], 1),
        (cycle(500), 1),
        ([(0, v) for v in range(1, 900)], 1),
    ],
)
def test_small_graphs_get_a_timeline_and_large_ones_a_count(edges, panels):
    figure = solve(edges).plot()
    assert len(figure.axes) == panels
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_labels_stay_text_in_svg(cli, save, tmp_path):
    save("g.csv", "source,target\n<script>x,$\\bad{^$\n$\\bad{^$,\x1b]0\n")
    save("t.csv", "$x^$;0,11\n<b>;0,5\n")
    assert cli("solve", "g.csv", "--costs", "t.csv", "--plot", "out.svg").code == 0
    tree = ElementTree.parse(tmp_path / "out.svg")
    texts = {element.text for element in tree.iter("{http://www.w3.org/2000/svg}text")}
    assert {"<script>x", "$\\bad{^$", "\\x1b]0", "$x^$", "<b>", "0.11"} <= texts


def test_a_missing_matplotlib_names_the_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    run = cli("solve", "-", "--plot", "out.png", stdin=b"a b\n")
    assert (run.code, run.out, "[plot]" in run.err) == (2, "", True)
    with pytest.raises(ImportError, match="plot"):
        solve(BOWTIE).plot()
