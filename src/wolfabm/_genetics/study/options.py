"""What `assign` and `panel` are both told: the file, the laboratory and the rules."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from numbers import Real
from typing import Any

from ..._core.whole_numbers import check_whole
from ..._errors import InputError
from ..._io.account import accounts_of
from ..._io.source import InputFile, Source
from ..._report.page import command_line
from ..._run.study import Study
from ..laboratory import MOST_AMPLIFICATIONS, Protocol
from ..posterior import PRIOR_LIMITS
from ..reading.answers import Answers
from ..reading.any_file import read_markers, with_map
from ..reading.structure import Layout
from ..rules import RULES, Rule, parse_rule

Names = str | int | Iterable[str | int] | None
_MOST_ANIMALS = 100_000


class MarkerFile:
    """A file of genotypes or frequencies, as it was read."""

    def __init__(
        self,
        file: Source,
        map: "Source | None",
        format: str | None,
        layout: Layout,
        columns: Mapping[str, str] | None,
        sheet: str | int | None,
        encoding: str | None,
        ignore: Iterable[str] | None,
        answers: Answers,
    ) -> None:
        opened = InputFile.read(file, sheet=sheet, encoding=encoding, ignore=ignore)
        named_map = None if map is None else InputFile.read(map, encoding=encoding)
        self.file, self.map = with_map(opened, named_map)
        self.content = read_markers(self.file, format, self.map, layout, columns, answers)
        companions = {"--map": self.map, "--group-table": answers.group_table}
        self.companions = {flag: own for flag, own in companions.items() if own}
        self.files = [self.file, *self.companions.values()]
        self.accounts = [self.content.account]
        self.accounts += [account for own in self.files[1:] for account in accounts_of(own)]
        named = [f"{ours}={theirs}" for ours, theirs in (columns or {}).items()]
        told = {"format": format, "sheet": self.file.sheet, "encoding": self.file.encoding}
        self.options: dict[str, Any] = told | asdict(layout) | {"column": named}
        self.options |= {"ignore": list(self.file.ignore), "accept": list(answers.accept)}
        self.options["lone_allele"] = answers.lone_allele


@dataclass(frozen=True)
class Testing:
    """How simulated animals are genotyped and classed, and how many there are of each class."""

    protocol: Protocol
    prior: float
    rules: tuple[Rule, ...]
    animals: int | None
    seed: int

    @classmethod
    def checked(
        cls, protocol: Protocol, prior: float, rules: Any, animals: int | None, seed: int
    ) -> "Testing":
        times = whole("amplifications", protocol.amplifications, 1, MOST_AMPLIFICATIONS)
        chances = {name: share(name, getattr(protocol, name)) for name in Protocol._fields[1:]}
        if times is None and protocol != Protocol():
            raise InputError(
                "success, dropout and false allele are chances in each amplification. Give the "
                "number of amplifications too, as with --amplifications 4."
            )
        given = [rules] if isinstance(rules, str | Real) else list(rules or ())
        return cls(
            Protocol(times, **chances),
            share("prior", prior, *PRIOR_LIMITS),
            tuple(dict.fromkeys(map(parse_rule, given or RULES))),
            whole("animals", animals, 10, _MOST_ANIMALS),
            whole("seed", seed, 0, 2**63 - 1) or 0,
        )

    @property
    def options(self) -> dict[str, Any]:
        rules = [
            r.name if r.name in RULES else ",".join(map(str, r.thresholds)) for r in self.rules
        ]
        errors = self.protocol._asdict() if self.protocol.amplifications else {}
        told = {"prior": self.prior, "rule": rules, "animals": self.animals, "seed": self.seed}
        return errors | told


def whole(name: str, value: Any, low: int, high: int) -> int | None:
    """R hands whole numbers over as floats."""
    return None if value is None else check_whole(name, value, low, high)


def share(name: str, value: Any, low: float = 0, high: float = 1) -> float:
    if not isinstance(value, Real) or not low <= float(value) <= high:
        raise InputError(f"{name} is {value}. Give a number from {low:g} to {high:g}.")
    return float(value)


def names(given: Names) -> list[str]:
    """One name or several. A group's number may come as a number."""
    listed = [] if given is None else [given] if isinstance(given, str | Real) else given
    return [name if isinstance(name, str) else f"{name:.15g}" for name in listed]  # type: ignore[union-attr]


def command(study: Study, source: MarkerFile | None, options: Mapping[str, Any]) -> str:
    """What repeats the study in its folder."""
    words = [study.record.study]
    if source:
        words.append(study.input_names.add(source.file))
        for flag, file in source.companions.items():
            words += [flag, study.input_names.add(file)]
    return command_line(*words, flags=options)
