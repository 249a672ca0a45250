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
from urllib.request import ProxyHandler, build_opener

import pytest
import typer.main
from every_command import COMMANDS, write_inputs
from packaging.requirements import Requirement

from wolfabm._cli.main import app

ROOT = Path(__file__).parents[2]
SHIPPED = ("src/wolfabm", "submodels", "plugins", "scenarios")
LEFT_OUT = shutil.ignore_patterns("__pycache__", "*.so", "*.pyd", "*.c")
RUNS = [
    f"run {scenario} --replicates 1 --jobs 2 --save events --no-report"
    for scenario in (
        "apennines-management --years 8 --set gene_diversity.every=1",
        "valleys --years 4",
        "apennines --years 3 --set genetics.loci=12",
    )
]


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


def needed_by(package, extras, found):
    """The libraries that installing the package with these extras brings, by name and extras."""
    for needed in map(Requirement, package.requires or ()):
        applies = not needed.marker or any(needed.marker.evaluate({"extra": e}) for e in extras)
        if applies and (key := (needed.name, *sorted(needed.extras))) not in found:
            found[key] = metadata.distribution(needed.name)
            needed_by(found[key], ["", *needed.extras], found)
    return found


def install(wheel, folder, extras):
    """A new environment with the wheel. Of this one's libraries it borrows those it asks for."""
    venv.create(folder)
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    pip = [sys.executable, "-m", "pip", "--python", Path(paths["scripts"]) / "python"]
    call(*pip, "install", "--no-index", "--no-deps", wheel)
    (installed,) = metadata.distributions(name="wolfabm", path=[paths["purelib"]])
    for library in needed_by(installed, ["", *extras], {}).values():
        for name in {file.parts[0] for file in library.files} - {".."}:
            if not (link := Path(paths["purelib"], name)).exists():
                link.symlink_to(library.locate_file(name))
    for name in ("share", "etc"):  # The app's scripts, and the list of them.
        Path(folder, name).symlink_to(Path(sys.prefix, name))
    return Path(paths["scripts"]) / "wolfabm"


def wheel_from_git(folder):
    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    pip = [sys.executable, "-m", "pip", "wheel", "--no-index", "--no-deps", "--no-build-isolation"]
    call(*pip, "--wheel-dir", folder, f"git+{ROOT.as_uri()}", env=os.environ | {"CFLAGS": "-O0"})
    (wheel,) = folder.iterdir()
    return wheel


def wheel_from_the_sdist_with_no_compiler(source):
    for folder in SHIPPED:
        shutil.copytree(ROOT / folder, source / folder, ignore=LEFT_OUT)
    wanted = {path.relative_to(source).as_posix() for path in source.rglob("*.*")}
    for name in ("pyproject.toml", "setup.py", "README.md"):
        shutil.copy(ROOT / name, source)
    with tarfile.open(build("sdist", source)) as archive:
        archive.extractall(source / "unpacked", filter="data")
    (unpacked,) = (source / "unpacked").iterdir()
    wheel = build("wheel", unpacked, CC="no-such-compiler")
    packed = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info" not in name}
    assert {name.partition("/")[0] for name in packed} == {"wolfabm"}
    assert {f"wolfabm/{name.removeprefix('src/wolfabm/')}" for name in wanted} <= packed
    return wheel


def test_every_command_has_an_example():
    assert set(typer.main.get_command(app).commands) == {*COMMANDS, "app"}


@pytest.mark.release
@pytest.mark.parametrize(
    ("make_wheel", "extras"),
    [(wheel_from_git, ["app", "cluster", "maps"]), (wheel_from_the_sdist_with_no_compiler, [])],
)
def test_an_installed_package_runs_every_command(cli, tmp_path, make_wheel, extras):
    wheel = make_wheel(tmp_path / "source")
    program = install(wheel, tmp_path / "environment", extras)
    # A slim container has next to no programs on its path.
    slim = {"env": os.environ | {"PATH": ""}, "timeout": 600}

    is_compiled = any(name.endswith((".so", ".pyd")) for name in zipfile.ZipFile(wheel).namelist())
    assert is_compiled == bool(extras) or (extras and not os.environ.get("CI"))
    for number, run in enumerate(RUNS):
        done = call(program, *run.split(), "--out", f"installed{number}", **slim)
        assert ("without a C compiler" in done.stderr) != is_compiled
        cli(*run.split(), "--out", f"checkout{number}")
        for table in Path(f"checkout{number}").glob("*.csv"):
            assert Path(f"installed{number}", table.name).read_bytes() == table.read_bytes()

    # In a clone, the working folder comes first on Python's path.
    where = "import wolfabm; wolfabm.WolfModel(); print(wolfabm.__file__)"
    assert str(tmp_path) in call(program.with_name("python"), "-c", where, cwd=ROOT).stdout

    write_inputs(tmp_path)
    for name, arguments in COMMANDS.items():
        if extras or name != "map":
            assert "Traceback" not in call(program, name, *arguments.split(), **slim).stderr
    if extras:
        serve = [program, "app", "--no-browser", "--port", "0"]
        with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as server:
            try:
                address = server.stdout.readline().split()[-1]
                assert build_opener(ProxyHandler({})).open(address, timeout=120).status == 200
            finally:
                server.kill()
        return
    needs = {"maps": f"map {COMMANDS['map']}", "app": "app", "cluster": "run alps --scheduler no"}
    for extra, command in needs.items():
        done = subprocess.run([program, *command.split()], capture_output=True, text=True, **slim)
        assert (done.returncode, f'".[{extra}]"' in done.stderr) == (2, True)
