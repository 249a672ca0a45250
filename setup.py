"""Builds the Cython kernels and maps submodels/, plugins/ and scenarios/ into the package."""

import os
import sys

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

MAPPED_FOLDERS = ["submodels", "plugins", "scenarios"]
COMPILED_MODULES = [
    "wolfabm._kinship.matrix",
    "wolfabm._kinship.kernel",
    "wolfabm._core.stream",
    "wolfabm._wolves.population.copier",
    "wolfabm._wolves.population.number_buffer",
    "wolfabm._wolves.population.event_log",
    "wolfabm._wolves.population.living_wolves",
    "wolfabm._wolves.population.animal",
    "wolfabm._wolves.population.fates",
    "wolfabm._genetics.in_wolves.heredity",
    "wolfabm._wolves.population.pack",
    "wolfabm._wolves.population.mate_pools",
    "wolfabm._wolves.population.registry",
    "wolfabm._wolves.space.places",
    "wolfabm._wolves.space.near_mates",
    "wolfabm._wolves.population.population",
    "wolfabm._wolves.start.first_wolves",
    "wolfabm._wolves.population.census",
]
COMPILED_MODULES += [
    f"wolfabm._genetics.{name}" for name in ("markers", "tracts", "meiosis", "errors")
]
# Fused multiply-adds round differently, and compiled code must give plain Python's results.
FLAGS = [] if os.name == "nt" else ["-ffp-contract=off", "-g0"]
if FLAGS and "CFLAGS" not in os.environ:
    FLAGS += ["-O2", "-ftree-vectorize"]  # As fast as the usual -O3, and quicker to build.
if sys.platform == "linux":
    FLAGS += ["-fno-plt"]  # Saves a jump in each of the many calls into Python.

packages = find_packages("src")
for folder in MAPPED_FOLDERS:
    packages += [f"wolfabm.{name}" for name in find_packages(include=[folder, f"{folder}.*"])]

extensions = cythonize(
    [
        Extension(name, [f"src/{name.replace('.', '/')}.py"], extra_compile_args=FLAGS)
        for name in COMPILED_MODULES
    ],
    # The C types stand in .pxd files; annotations are for readers and mypy.
    compiler_directives={"language_level": 3, "annotation_typing": False, "nonecheck": True},
    include_path=["src"],
    build_dir="build",
)
for extension in extensions:
    # Without a C compiler the same sources run as plain Python.
    extension.optional = True

setup(
    packages=packages,
    package_dir={"wolfabm": "src/wolfabm"} | {f"wolfabm.{name}": name for name in MAPPED_FOLDERS},
    package_data={
        "": ["*.toml", "*.csv", "*.json", "*.md", "*.css", "*.pxd", "templates/*", "py.typed"],
        "wolfabm": ["wolfabm.R"],
    },
    include_package_data=False,
    ext_modules=extensions,
    options={"build_ext": {"parallel": True}},
)
