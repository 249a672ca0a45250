"""A plugin with a cheap model whose chances are known on paper."""

from statistics import NormalDist

from wolfabm import Column, Field, ModelType, Outcome, Parameters, Step


class Herd(Parameters):
    quota: int = Field(0, ge=0)
    fence: float = Field(0, ge=0, le=1)
    method: str = "net"
    weather: float = 0


def outlook(quota=0, fence=0, method="net", weather=0):
    """The mean of the animals and of the damage in the last year. Each has an sd of 10."""
    effect = {"net": 1, "trap": 2}[method]
    return 200 - 2 * quota + weather, 100 - effect * quota - 30 * fence**0.5


def chances(floor, ceiling, **herd):
    animals, damage = outlook(**herd)
    return 1 - NormalDist(animals, 10).cdf(floor), NormalDist(damage, 10).cdf(ceiling)


class Turn(Step):
    pass


class Coin(ModelType):
    """A herd."""

    name = "coin"
    shared_tables = (Herd,)
    step_base = Turn
    headline = ("animals",)

    def columns(self, setup):
        plain = {name: Column(name.capitalize()) for name in ("animals", "fenced", "trapped")}
        return plain | {"damage": Column("Damage", better="lower")}

    def simulate(self, setup, replicate):
        herd = setup.table(Herd)
        shared = setup.stream(replicate, "weather")
        # As in a population, strategies share only a part of their luck.
        own = setup.stream(replicate, repr(herd))
        ends = [mean + 6 * shared.gauss() + 8 * own.gauss() for mean in outlook(**dict(herd))]
        taken = herd.quota * own.uniform(0.9, 1.1) * (1.3 if herd.method == "trap" else 1)
        yearly = {"animals": [200, ends[0]], "damage": [100, ends[1]]}
        return Outcome(yearly | {"fenced": [0, herd.fence], "trapped": [0, taken]})
