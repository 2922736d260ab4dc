"""Graphs as (m, 2) arrays without loops, from the reference data beside the checkout."""

import csv
import importlib
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import costcolor

PROJECT = Path(__file__).resolve().parent.parent
SHARED = PROJECT.parent / "shared"
SCRATCH = PROJECT / "build" / "bench"
PALETTES = ("sum", "steps")

if not (SHARED / "families.py").exists():
    sys.exit(f"the benchmarks need the reference data in {SHARED}")
sys.dont_write_bytecode = True
sys.path.append(str(SHARED))
families, meshes, schedules, timetables = map(
    importlib.import_module, ("families", "meshes", "schedules", "timetables")
)


def family(name: str, edges: int, **options: int) -> np.ndarray:
    path = SCRATCH / ("-".join(map(str, [name, edges, *options.values()])) + ".npy")
    if not path.exists():
        SCRATCH.mkdir(parents=True, exist_ok=True)
        # In another process, so that the lists of pairs leave no free memory for a solver to reuse.
        with ProcessPoolExecutor(1) as pool:
            pool.submit(_generate, path, name, edges, options).result()
    return np.load(path)


def _generate(path: Path, name: str, edges: int, options: dict[str, int]) -> None:
    if name in families.FAMILIES:
        np.save(path, np.array(families.FAMILIES[name](edges, 0, **options)))
    else:
        np.save(path, np.array(getattr(meshes, name)(edges, 0)))


def shuffled(ends: np.ndarray) -> np.ndarray:
    """With other labels, in another order."""
    rng = np.random.default_rng(0)
    return rng.permutation(ends.max() + 1)[rng.permutation(ends)]


def reference_names(kind: str) -> list[str]:
    with open(SHARED / "reference.tsv", newline="") as table:
        return sorted({row["graph"] for row in csv.DictReader(table, delimiter="\t") if row["kind"] == kind})


def real_graph(name: str) -> np.ndarray:
    """Each loop becomes an edge to a new leaf, which means the same and suits every peer."""
    with warnings.catch_warnings(action="ignore"):
        pairs = costcolor.read_graph(SHARED / "graphs" / name).edges
    number: dict[object, int] = {}
    ends = [(u, v if u != v else object()) for u, v in pairs]
    return np.array([[number.setdefault(end, len(number)) for end in pair] for pair in ends])


def costs_for(ends: np.ndarray, palette: str) -> list[int]:
    return families.palette(palette, 2 * int(np.bincount(ends.ravel()).max()))


def random_graph(edges: int, mean_degree: int) -> np.ndarray:
    pairs = np.random.default_rng(0).integers(0, 2 * edges // mean_degree, (edges, 2))
    return _simple(pairs)


def power_law_graph(edges: int) -> np.ndarray:
    pull = np.arange(1, edges // 3) ** -0.5
    return _simple(np.random.default_rng(0).choice(len(pull), (edges, 2), p=pull / pull.sum()))


def triangular_lattice(edges: int) -> np.ndarray:
    side = int((edges / 3) ** 0.5) + 1
    at = np.arange(side * side).reshape(side, side)
    ways = [(at[:, :-1], at[:, 1:]), (at[:-1], at[1:]), (at[:-1, :-1], at[1:, 1:])]
    return np.concatenate([np.column_stack([u.ravel(), v.ravel()]) for u, v in ways])


def _simple(pairs: np.ndarray) -> np.ndarray:
    links = np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1), axis=0)
    return np.random.default_rng(0).permutation(links)
