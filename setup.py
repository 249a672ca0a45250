"""Builds the Cython kernels and maps submodels/, plugins/ and scenarios/ into the package."""

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

MAPPED_FOLDERS = ["submodels", "plugins", "scenarios"]
COMPILED_MODULES = ["wolfabm._kinship.kernel"]

packages = find_packages(include=["wolfabm", "wolfabm.*"])
for folder in MAPPED_FOLDERS:
    packages += [f"wolfabm.{name}" for name in find_packages(include=[folder, f"{folder}.*"])]

extensions = cythonize(
    [Extension(name, [name.replace(".", "/") + ".py"]) for name in COMPILED_MODULES],
    compiler_directives={"language_level": 3},
)
for extension in extensions:
    # Without a C compiler the same sources run as plain Python.
    extension.optional = True

setup(
    packages=packages,
    package_dir={"wolfabm": "wolfabm"} | {f"wolfabm.{name}": name for name in MAPPED_FOLDERS},
    package_data={
        "": ["*.toml", "*.csv", "*.json", "*.md", "*.css", "templates/*", "py.typed"],
    },
    include_package_data=False,
    ext_modules=extensions,
)
