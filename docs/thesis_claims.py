"""Judges the thesis's five claims as `wolfabm validate apennines` does, but on larger runs."""

from functools import cache

from scipy import stats

from wolfabm._validation.apennines import LATER, THESIS, claims, variants
from wolfabm._validation.checks import Options

# Not the seed of `validate`, which holds some of its rows to these figures.
OPTIONS = Options(changes={"seed": 2})

if __name__ == "__main__":
    for scenario in (THESIS, LATER):
        print(f"\n{scenario}")
        result = cache(lambda run: run.work())
        pure = variants(scenario, "[1, 1]", 300, OPTIONS)
        admixed = variants(scenario, "[0.5, 0.9375]", 60, OPTIONS)
        for check in claims(pure, admixed):
            found = check.measure(*map(result, check.runs))
            margin = stats.t.ppf(0.975, found.n - 1) * found.se
            print(f"{check.what:<80}{found.value:7.3f} ± {margin:.3f}  {check.published.text}")
