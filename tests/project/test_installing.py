"""Builds the package as users get it, and runs it from outside the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import venv
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[2]
SHIPPED = ("wolfabm", "submodels", "plugins", "scenarios")
LEFT_OUT = shutil.ignore_patterns("__pycache__", "*.so", "*.pyd", "*.c")
RUN = ["run", "apennines-management", "--years", "8", "--replicates", "1", "--jobs", "2"]
RUN += ["--set", "gene_diversity.every=1", "--save", "events"]


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def build(kind, source, **environment):
    command = [
        sys.executable,
        "-m",
        "build",
        f"--{kind}",
        "--no-isolation",
        "--outdir",
        source / "dist",
    ]
    call(*command, source, env=os.environ | environment)
    (built,) = (source / "dist").iterdir()
    return built


def needed_by(package, found):
    """The libraries that a plain install of the package brings, by name."""
    for needed in map(Requirement, package.requires or ()):
        applies = needed.marker is None or needed.marker.evaluate({"extra": ""})
        if applies and needed.name not in found:
            found[needed.name] = metadata.distribution(needed.name)
            needed_by(found[needed.name], found)
    return found


def install(wheel, folder):
    """A new environment with the wheel. Of this one's libraries it borrows those it asks for."""
    venv.create(folder)
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    python = Path(paths["scripts"]) / "python"
    call(
        sys.executable, "-m", "pip", "--python", python, "install", "--no-index", "--no-deps", wheel
    )
    (installed,) = metadata.distributions(name="wolfabm", path=[paths["purelib"]])
    libraries = needed_by(installed, {}).values()
    for name in {file.parts[0] for library in libraries for file in library.files} - {".."}:
        Path(paths["purelib"], name).symlink_to(Path(sysconfig.get_path("purelib"), name))
    return Path(paths["scripts"]) / "wolfabm"


@pytest.mark.parametrize("has_compiler", [True, False])
def test_a_wheel_built_from_the_sdist_gives_the_checkouts_results(cli, tmp_path, has_compiler):
    source = tmp_path / "source"
    for folder in SHIPPED:
        shutil.copytree(ROOT / folder, source / folder, ignore=LEFT_OUT)
    wanted = {path.relative_to(source).as_posix() for path in source.rglob("*.*")}
    for name in ("pyproject.toml", "setup.py", "README.md"):
        shutil.copy(ROOT / name, source)
    with tarfile.open(build("sdist", source)) as archive:
        archive.extractall(tmp_path / "unpacked", filter="data")
    (unpacked,) = (tmp_path / "unpacked").iterdir()
    compiler = {"CFLAGS": "-O0"} if has_compiler else {"CC": "no-such-compiler"}
    wheel = build("wheel", unpacked, **compiler)

    packed = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info" not in name}
    assert {name.partition("/")[0] for name in packed} == {"wolfabm"}
    assert {f"wolfabm/{name.removeprefix('wolfabm/')}" for name in wanted} <= packed

    program = install(wheel, tmp_path / "environment")
    options = ["--out", "installed", *([] if has_compiler else ["--no-report"])]
    # A slim container has next to no programs on its path.
    done = call(program, *RUN, *options, env=os.environ | {"PATH": ""}, timeout=180)
    assert "Traceback" not in done.stderr
    is_compiled = any(name.endswith((".so", ".pyd")) for name in packed)
    assert ("without a C compiler" in done.stderr) != is_compiled
    assert has_compiler or not is_compiled
    assert is_compiled or not (has_compiler and os.environ.get("CI"))
    cli(*RUN, "--out", "checkout", "--no-report")
    for table in ("yearly.csv", "events.csv"):
        assert Path("installed", table).read_bytes() == Path("checkout", table).read_bytes()
