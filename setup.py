"""Compile the kernels. COSTCOLOR_CHECKED=1 turns Cython's bounds checks on."""

import os
from pathlib import Path

from Cython.Build import cythonize
from Cython.Compiler.Options import get_directive_defaults
from setuptools import Extension, setup

CHECKED = os.environ.get("COSTCOLOR_CHECKED") == "1"
BUILD = "build/checked" if CHECKED else "build/release"
SOLVERS = Path("src/costcolor/_solvers")
SHARED = SOLVERS / "compiled"
# No fused multiply-adds, so that a seed gives the same search on every processor.
FLAGS = ["-g0", "-O1" if CHECKED else "-O3", "-ffp-contract=off"]
# Inline as readily as if every function asked for it. Clang ignores the first of these.
FLAGS += ["-finline-limit=500", "-Wno-unused-function"]
# The stable ABI: one build serves Python 3.11 and later. A kernel's own macros would replace `define_macros`.
FLAGS += ["-DPy_LIMITED_API=0x030B0000"]

# A C function raises only if it has an `exceptval` of its own.
get_directive_defaults()["exceptval"] = (None, False)

extensions = [
    Extension(
        f"costcolor._solvers.{unit.parent.name}.{unit.stem}",
        [str(unit)],
        depends=sorted(map(str, [*SHARED.glob("*.*"), *unit.parent.glob("compiled/*.py")])),
        extra_compile_args=FLAGS,
        py_limited_api=True,
    )
    for unit in sorted(SOLVERS.glob("*/kernel*.pyx"))
]

setup(
    ext_modules=cythonize(
        extensions,
        build_dir=BUILD,
        include_path=[str(SHARED)],
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "infer_types": True,
            "auto_pickle": False,
            "show_performance_hints": not CHECKED,
        },
    ),
    options={"build": {"build_base": BUILD, "parallel": 2}, "bdist_wheel": {"py_limited_api": "cp311"}},
)
