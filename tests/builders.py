"""Small hand-built populations, and the invariants that every population must keep."""

from wolfabm import InputFile, WolfModel
from wolfabm._core.stream import Stream


class World:
    """A population from CSV rows. `world["a"]` is the wolf with that id in the rows."""

    def __init__(self, rows, header="id,sex,age,pack,breeder,mother,father", steps=(), **settings):
        """Rows are separated by spaces or lines; `habitat__max_packs=3` sets habitat.max_packs."""
        file = InputFile("rows.csv", _with_dead_parents(header.split(","), rows.split()).encode())
        changes = {key.replace("__", "."): value for key, value in settings.items()}
        changes |= {f"{step.__name__.lower()}.every": 1 for step in steps}
        changes |= {"columns": {"age": "age", "dog_ancestry": ""}}  # any age and ancestry is meant
        self.model = WolfModel("alps", population=file, settings=changes, plugins=steps)
        self.pop = self.model.population
        self._named = {wolf.name: wolf for wolf in self.pop.wolves}
        self.pop._start_year()

    def __getitem__(self, name):
        return self._named[name]

    def apply(self, step, seed=0):
        step.step(self.pop, Stream(seed))
        check_invariants(self.pop)
        return self


def _with_dead_parents(header, rows):
    """The table, with a row for each parent that has none, so that no name is in doubt."""
    listed = [dict(zip(header, row.split(","), strict=False)) for row in rows]
    known, animals = {None, "", *(animal["id"] for animal in listed)}, []
    for animal in listed:
        for parent in (animal.get("mother"), animal.get("father")):
            if parent not in known:
                known.add(parent)
                animals.append({"id": parent, "alive": "no"})
        animals.append(animal)
    header = list(dict.fromkeys([*header, "alive"]))
    lines = [header, *([animal.get(name, "") for name in header] for animal in animals)]
    return "\n".join(map(",".join, lines))


def check_invariants(pop):
    wolves, packs = pop.wolves, pop.packs
    assert len({wolf.unique_id for wolf in wolves}) == len(wolves) == pop.size
    assert all(wolf.is_alive for wolf in wolves)
    assert pop.vacancies == max(pop.habitat.max_packs - len(packs), 0)
    assert set(pop.dispersers) == {wolf for wolf in wolves if wolf.pack is None}
    assert not any(wolf.is_breeder for wolf in pop.dispersers)
    members = [wolf for pack in packs for wolf in pack.members]
    assert len(members) + len(pop.dispersers) == len(wolves)
    assert set(members) == {wolf for wolf in wolves if wolf.pack is not None}
    for pack in packs:
        assert pack.size > 0
        assert all(wolf.pack is pack for wolf in pack.members)
        for sex in "FM":
            seated = [wolf for wolf in pack.members if wolf.is_breeder and wolf.sex == sex]
            assert seated == ([pack.breeder(sex)] if pack.breeder(sex) else [])
        assert pack.breeding_female or not pack.awaits_litter
