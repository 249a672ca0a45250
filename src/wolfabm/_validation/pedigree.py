"""Inbreeding coefficients: a line whose answer is known in theory, and a real studbook."""

from .._io.source import InputFile
from .._pedigree.coefficients import Coefficients
from .._pedigree.reader import read_pedigree
from .checks import DataFile, Options, Run, Section
from .targets import Figure

_GAZELLES = DataFile("gazelle-pedigree.csv", "EEZA-CSIC", "the purgeR package")
_SIBLING_LINE = {1: "0.25", 2: "0.375", 3: "0.5", 4: "0.59375", 6: "0.734375"}


def sections(options: Options) -> list[Section]:
    return [_siblings(), _gazelles()]


def _siblings() -> Section:
    line = Run(_sibling_line)
    checks = [
        line.check(f"generation {number}", Figure(value, roundings=0), f"F{number + 1}")
        for number, value in _SIBLING_LINE.items()
    ]
    method = "Each generation's F is (1 + 2 F' + F'') / 4, from those of the two before it."
    return Section("Inbreeding when brother mates with sister", "theory", method, checks)


def _gazelles() -> Section:
    studbook = Run(_studbook, [_GAZELLES])
    checks = [
        studbook.check("sum over all animals", Figure("197.2809"), "sum"),
        studbook.check("highest", Figure("0.4277344"), "highest"),
    ]
    method = "The EEZA-CSIC studbook, as the R package purgeR has it."
    return Section("Inbreeding of Cuvier's gazelles", "purgeR package", method, checks)


def _inbreeding(file: InputFile) -> dict[str, float]:
    return Coefficients(read_pedigree(file, {}), file.path).inbreeding


def _sibling_line() -> dict[str, float]:
    rows = [f"{sex}{n + 1},F{n},M{n}" for n in range(max(_SIBLING_LINE) + 1) for sex in "FM"]
    text = "\n".join(["id,mother,father", "F0,,", "M0,,", *rows])
    return _inbreeding(InputFile("siblings.csv", text.encode()))


def _studbook(file: InputFile) -> dict[str, float]:
    inbreeding = _inbreeding(file).values()
    return {"sum": sum(inbreeding), "highest": max(inbreeding)}
