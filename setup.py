"""Compile the kernels. COSTCOLOR_CHECKED=1 turns Cython's bounds checks on."""

import os
from glob import glob

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("COSTCOLOR_CHECKED") == "1"
BUILD = "build/checked" if CHECKED else "build/release"
KERNELS = "src/costcolor/_kernels"

extensions = [
    Extension(
        f"costcolor._{solver}._kernel",
        [f"src/costcolor/_{solver}/_kernel.pyx"],
        depends=sorted(glob(f"{KERNELS}/*.*") + glob(f"{KERNELS}/{solver}/*.py")),
        extra_compile_args=["-g0", "-O1" if CHECKED else "-O3"],
    )
    for solver in ("cactus", "general")
]

setup(
    ext_modules=cythonize(
        extensions,
        build_dir=BUILD,
        include_path=[KERNELS],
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
    options={"build": {"build_base": BUILD, "parallel": 2}},
)
