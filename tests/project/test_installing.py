"""Builds the package as users get it, and runs it from outside the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import venv
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SHIPPED = ("wolfabm", "submodels", "plugins", "scenarios")
LEFT_OUT = shutil.ignore_patterns("__pycache__", "*.so", "*.pyd", "*.c")
RUN = ["run", "apennines-management", "--years", "8", "--replicates", "1", "--jobs", "1"]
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


def install(wheel, folder):
    """A new environment with the wheel. It borrows this one's libraries, but not its wolfabm."""
    venv.create(folder)
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    python = Path(paths["scripts"]) / "python"
    call(
        sys.executable, "-m", "pip", "--python", python, "install", "--no-index", "--no-deps", wheel
    )
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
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
    done = call(program, *RUN, "--out", "installed", *([] if has_compiler else ["--no-report"]))
    is_compiled = any(name.endswith((".so", ".pyd")) for name in packed)
    assert ("without a C compiler" in done.stderr) != is_compiled
    assert has_compiler or not is_compiled
    assert is_compiled or not (has_compiler and os.environ.get("CI"))
    cli(*RUN, "--out", "checkout", "--no-report")
    for table in ("yearly.csv", "events.csv"):
        assert Path("installed", table).read_bytes() == Path("checkout", table).read_bytes()
