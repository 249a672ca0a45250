"""What 95% intervals share."""

from statistics import NormalDist

Z_95 = NormalDist().inv_cdf(0.975)


def wilson(share: float, count: float) -> tuple[float, float]:
    """The 95% interval of a share."""
    from statsmodels.stats.proportion import proportion_confint  # slow to import

    low, high = proportion_confint(share * count, count, method="wilson")
    # Rounding must not move an end off 0 or 1.
    return (float(low) if share else 0.0), (float(high) if share < 1 else 1.0)
