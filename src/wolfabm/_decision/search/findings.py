"""What a search says: its answer, its table and its report."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..._core.building import as_text
from ..._core.labels import BASE, join_label
from ..._core.outputs import Chart
from ..._core.wording import capital, listed
from ..._report.page import Report, Section
from ..._scenario.plan import split_key
from ..._scenario.writing import InputNames, scenario_text
from ..ranking import MET, Strategy
from ..report.answer import Answer
from ..report.brief import details, opening
from ..report.outlook import outlook_chart
from ..report.words import plain, rounded, span
from .contest import Contest
from .space import BASELINE, Candidate

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MET = ("yes", "unclear", "no")


class SearchAnswer(Answer):
    def __init__(self, contest: Contest) -> None:
        super().__init__(contest.decision())
        self._contest = contest
        finalists = {contest.space.name(each): each for each in contest.finalists}
        winner = contest.winner and contest.space.name(contest.winner)
        self.leaders = [each for each in self.ranked if each.name == winner]
        self.ranked = [*self.leaders, *(each for each in self.ranked if each.name != winner)]
        self._subject = next(each for each in self.ranked if each.name in finalists)
        self.is_single = False
        #: The winner, or else the nearest miss.
        self.candidate = finalists[self._subject.name]
        keys = [key for key in contest.confirmed.options if key[0] == self.candidate]
        self.scenario = contest.scenario_of(keys)
        # Those of the strategies that lost are no news.
        record = self.decision.record
        own = [text for text in record.cautions if not text.startswith("In '")]
        own += [t for t in record.cautions if f"'{self._subject.name}" in t and t not in own]
        self.decision.record = record.model_copy(update={"cautions": own})

    @property
    def subject(self) -> Strategy:
        return self._subject

    def question(self) -> str:
        aims = "these aims" if len(self.decision.aims) > 1 else "this aim"
        return f"What is {self._goal()} that meets {aims}?"

    def success(self) -> str:
        best, objective = self.subject, self._contest.objective
        action = self.action(best)
        what = f": {action}" if action and len(action) < 160 else ""
        start = f"Of those tried, {self._goal()} that meets {self.every_aim} is"
        over = f"over {span(self.variant)}"
        cost = f", for {self.effort(best)} {over}" if self.decision.cost_column else ""
        if objective.kind == "parameter":
            value = self._contest.space.values(self.candidate)[objective.name]
            return f"{start} {as_text(value)}{what}{cost}."
        if objective.kind == "total":
            total = objective.mean(max(best.options, key=objective.loss))
            cost = f", with a total of about {rounded(total)}{cost or f' {over}'}"
        if what and self.is_order(best):
            return f"{start} to {action}{cost}."
        return f"{start} {super().quoted(best)}{what}{cost}."

    def quoted(self, strategy: Strategy) -> str:
        return "this strategy" if strategy in self.leaders else super().quoted(strategy)

    def cautions(self) -> list[str]:
        return [*super().cautions(), *map(capital, self._own_cautions())]

    def basis(self) -> str:
        contest = self._contest
        tried = len({candidate for candidate, _ in contest.searched.options} - {BASELINE})
        return (
            f"A search tried {tried:,} of {contest.space.size:,} strategies; a slightly better one "
            f"may exist. The figures come from {contest.replicates:,} fresh simulated futures, "
            "not used in choosing,"
        )

    def _goal(self) -> str:
        objective = self._contest.objective
        if objective.kind == "parameter":
            size = "largest" if objective.maximise else "smallest"
            return f"the {size} {_in_words(objective.name)}"
        if objective.kind == "cost":
            return f"the {'dearest' if objective.maximise else 'cheapest'} strategy"
        noun = self.words.noun(objective.name).removeprefix("the ")
        return f"the strategy with the {'highest' if objective.maximise else 'lowest'} total {noun}"

    def _own_cautions(self) -> Iterator[str]:
        contest, objective = self._contest, self._contest.objective
        base = next(filter(self.decision.is_reference, self.ranked))
        if base is not self.subject and base.standing == MET and not base.collapses:
            if contest.winner is None:
                yield f"{self.quoted(base)}, which was not searched, does meet the aims."
            elif not objective.maximise and base.loss < self.subject.loss:
                yield f"{self.quoted(base)} meets the aims too, and for less."
        values, axes = contest.space.values(self.candidate), contest.space.axes(self.candidate[0])
        ends = [
            _in_words(key)
            for key, axis in axes.items()
            if isinstance(axis.written, dict) and len(axis.values) > 1
            if values[key] in (axis.values[0], axis.values[-1]) and values[key] not in (0, 1)
        ]
        if ends:
            verb = "is at the end of its range" if len(ends) == 1 else "are at their ranges' ends"
            yield f"the {listed(ends)} {verb}: a wider search may do better."


def _in_words(key: str) -> str:
    region, table, parameter = split_key(key)
    return plain(f"{table} {parameter.replace('.', ' ')}") + (f" in {region}" if region else "")


def search_table(contest: Contest, first: Candidate) -> pd.DataFrame:
    """A row for each stage, strategy and setting. Those confirmed lead, `first` before all."""
    space, objective, rows = contest.space, contest.objective, []
    for stage, trials in (("confirmation", contest.confirmed), ("search", contest.searched)):
        losses = {key: objective.loss(option) for key, option in trials.options.items()}
        for key in sorted(losses, key=lambda key: (key[0] != first, losses[key])):
            (candidate, setting), option = key, trials.options[key]
            values = space.values(candidate)
            row: dict[str, Any] = {"strategy": space.name(candidate)}
            row |= {key: _cell(values.get(key)) for key in space.keys}
            row |= {
                "setting": join_label("", dict(setting)) if setting else "",
                "stage": stage,
                "winner": candidate == contest.winner and stage == "confirmation",
                "replicates": len(option.futures),
                "objective": objective.mean(option),
                "met": _MET[option.standing],
                "collapses": option.collapses,
            }
            for name, chance in option.chances.items():
                row[f"{name}_chance"] = chance.share
                row[f"{name}_lower"], row[f"{name}_upper"] = chance.interval
            rows.append(row)
    return pd.DataFrame(rows)


def _cell(value: Any) -> Any:
    return value if value is None or isinstance(value, int | float | str) else as_text(value)


def scenario_file(answer: SearchAnswer, has_won: bool, inputs: InputNames) -> bytes:
    """Runs the winner, or the nearest miss, on the seed that confirmed it."""
    scenario = answer.scenario
    labels = {label: join_label("", setup.cell) for label, setup in scenario.setups.items()}
    what = "The winner" if has_won else "The nearest miss"
    alone = replace(
        scenario,
        description=f"{what} of a search: {plain(answer.subject.name)}.",
        setups={labels[label]: setup for label, setup in scenario.setups.items()},
        plans={labels[label]: plan for label, plan in scenario.plans.items()},
        notes=dict.fromkeys(labels.values(), ""),
        reference=next(iter(labels.values()), BASE),
    )
    return scenario_text(alone, inputs).encode()


def search_report(contest: Contest, answer: SearchAnswer, command: str) -> Report:
    scenario, failed = contest.scenario, len(contest.finalists) - (contest.winner is not None)
    outlook = Section("", "The years ahead", charts=[outlook_chart(answer, answer.ranked)])
    paragraphs = [
        f"The search spent {contest.searched.spent:,} replicates on seed {contest.seed}, the same "
        "random numbers for every strategy. It began with a few values of each range, looked more "
        "closely around the best, and dropped a strategy once it was unlikely to pass.",
        f"The finalists then had {contest.replicates:,} replicates each on a fresh seed, "
        f"{contest.fresh_seed}, and {failed or 'none'} of them failed there. Every figure above is "
        "from that seed.",
        "A strategy must be shown to meet its aims, so the winner is somewhat safer than they "
        "ask. More replicates (--replicates) narrow that margin.",
        "The search reached its limit of work with some close strategies unsettled."
        * contest.ran_out,
    ]
    method = Section("", "How it was found", paragraphs, charts=[_chart(contest)])
    first, *rest = details(answer)
    sections = [first, outlook, *rest, replace(method, is_folded=True)]
    return Report(
        f"Search: {scenario.name}",
        sections,
        scenario.description,
        command=command,
        answer=opening(answer),
        folds_inputs=True,
    )


def _chart(contest: Contest) -> Chart:
    objective = contest.objective
    options = [o for key, o in contest.searched.options.items() if key[0] != BASELINE]

    def draw(figure: "Figure") -> None:
        axes = figure.subplots()
        axes.axhline(0, color="#222222", linestyle="--", linewidth=1)
        for marker, collapses in (("o", False), ("x", True)):
            own = [option for option in options if option.collapses == collapses]
            margins = [-100 * option.miss[2] for option in own]
            sizes = [8 + 150 * len(option.futures) / contest.replicates for option in own]
            axes.scatter(list(map(objective.mean, own)), margins, sizes, marker=marker, alpha=0.5)
        is_parameter = objective.kind == "parameter"
        axes.set_xlabel(objective.name if is_parameter else f"Total {objective.name}")
        axes.set_ylabel("Chance of the weakest aim,\npoints above what is wanted")

    crosses = ", and a cross is ruled out by a collapse" * any(o.collapses for o in options)
    caption = (
        f"Every strategy that was tried; a larger mark had more replicates{crosses}. These rough "
        "figures steered the search: do not quote them."
    )
    return Chart(caption, draw)
