"""Ways to pick a number of wolves."""

from wolfabm import Pack, Stream, Wolf


def up_to(count: int, wolves: list[Wolf], rng: Stream) -> list[Wolf]:
    return rng.sample(wolves, min(count, len(wolves)))


def whole_packs(wolves: list[Wolf], count: int, rng: Stream) -> list[Wolf]:
    """Packs in random order, passing over any that would take the total past `count`."""
    by_pack: dict[Pack, list[Wolf]] = {}
    for wolf in wolves:
        if wolf.pack:
            by_pack.setdefault(wolf.pack, []).append(wolf)
    chosen: list[Wolf] = []
    for members in rng.sample(list(by_pack.values()), len(by_pack)):
        if len(chosen) + len(members) <= count:
            chosen += members
    return chosen
