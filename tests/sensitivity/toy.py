"""A plugin with a vectorised model whose sensitivities are known on paper."""

from math import exp, pi, sin
from typing import ClassVar

from pydantic import model_validator

from wolfabm import Column, Field, InputError, ModelType, Outcome, Parameters, Step


class Knobs(Parameters):
    alternatives = (("share", "quota"),)

    a: float = Field(0.5, ge=0, le=1, plausible=(0, 1))
    b: float = Field(0.5, ge=0, le=1, plausible=(0, 1))
    c: float = Field(0.5, ge=0, le=1, plausible=(0, 1))
    count: int = Field(3, ge=0, plausible=(2, 4))
    noise: float = Field(0, ge=0)
    share: float | None = Field(0.2, ge=0, le=1)
    quota: int | None = Field(None, ge=0, plausible=(0, 9))
    #: a + b may not pass it.
    ceiling: float = 2
    crash_above: float = 2
    is_flagged: bool = False

    @model_validator(mode="after")
    def _under_the_ceiling(self):
        if self.a + self.b > self.ceiling:
            raise ValueError("a + b is above the ceiling")
        return self


class Sum(Step):
    pass


class Add(Sum):
    amount: float = 10

    def step(self, pop, rng):
        pop["total"] += self.amount


class Double(Sum):
    def step(self, pop, rng):
        pop["total"] *= 2


class Audit(Sum):
    needs_add: bool = False

    def check(self, setup):
        if self.needs_add and "add" not in setup.steps:
            raise InputError("there is nothing to audit.")

    def step(self, pop, rng):
        pass


class Toy(ModelType):
    name = "toy"
    shared_tables = (Knobs,)
    step_base = Sum
    life_cycle = ("add", "double", "audit")
    headline = ("linear", "fate")
    batch = 16
    plain: ClassVar = ("linear", "ishigami", "total", "patchy", "scrambled", "count")

    def columns(self, setup):
        risks = {name: Column(name, style="risk") for name in ("fate", "cliff", "never", "always")}
        return {name: Column(name) for name in self.plain} | risks

    def simulate(self, setup, replicate):
        k, rng, pop = setup.table(Knobs), setup.stream(replicate, "toy"), {"total": 1}
        if k.a > k.crash_above:
            raise Exception("the toy broke")
        if setup.settings.years:
            for running in setup.start_steps(replicate):
                running.run(pop, 1)
        x, y, z = (pi * (2 * value - 1) for value in (k.a, k.b, k.c))
        last = {
            "linear": 4 * k.a - 2 * k.b + k.noise * rng.gauss(0, 1),
            "ishigami": sin(x) + 7 * sin(y) ** 2 + 0.1 * z**4 * sin(x),
            "total": pop["total"],
            "patchy": k.a if k.c < 0.9 else None,
            # Any change gives other random numbers, as in a population, and has no other effect.
            "scrambled": setup.stream(replicate, f"{k.a} {k.b} {k.c} {k.count}").gauss(0, 1),
            "count": k.count,
            "fate": int(rng.random() < 1 / (1 + exp(1 - 6 * k.a + 3 * k.b))),
            "cliff": int(k.a > k.b),
            "never": 0,
            "always": 1,
        }
        return Outcome({name: [0] * setup.settings.years + [v] for name, v in last.items()})
