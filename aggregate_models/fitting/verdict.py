"""The answer in words, for a reader who will not look at the table."""

import math

from aggregate_models.fitting.bootstrap import estimate
from aggregate_models.fitting.cautions import listed
from aggregate_models.fitting.census import Census
from aggregate_models.fitting.forms import FormFit
from aggregate_models.fitting.past_forecasts import PastForecasts
from wildrange.statistics import Estimate
from wildrange.wording import counted, number, percent

# Two forms disagree if one's figure is this many times the other's.
_DISAGREEMENT = {"removable": 1.5, "n_max": 1.25}
# Figures that all round to no animal agree, whatever their ratio.
_LEAST_ANIMALS = 0.5


def amount(value: float) -> str:
    """A number of animals: whole ones, unless they are so few that a fraction matters."""
    if math.isinf(value):
        return "no limit"
    return f"{value:,.0f}" if value >= 10 else number(round(value, 3), 2)


def span(interval: Estimate) -> str:
    """The ends of an interval, or nothing if there is none."""
    return "" if math.isnan(interval.low) else f"{amount(interval.low)} to {amount(interval.high)}"


def support(fits: list[FormFit], best: FormFit) -> str:
    """Which forms the counts support."""
    ranked = [fit for fit in fits if math.isfinite(fit.aicc)]
    if len(ranked) < 2:
        return f"The counts are too few to compare forms, so this is the {best.name} form's answer."
    text = (
        f"The counts best support the {best.name} form ({percent(round(best.weight, 2))} of the "
        f"weight): {_story(best)}."
    )
    rivals = [fit.name for fit in _supported(fits) if fit is not best]
    if rivals:
        return f"{text} They do not rule out the {listed(rivals)} form{'s' * (len(rivals) > 1)}."
    return f"{text} No form with a different path comes close."


def forecast(census: Census, fits: list[FormFit]) -> str:
    """Next year's number."""
    following, count = estimate(fits, "next"), estimate(fits, "next_count")
    year = census.next_year if census.next_year >= 1000 else f"year {census.next_year}"
    expected = f"{amount(following.value)} in {year}{_bracketed(following)}"
    text = f"Weighing all the forms, expect about {expected}."
    if span(count):
        text += f" A count that year, with its own error, should find {span(count)}."
    return text + _unusual_last_removal(census, fits)


def removals(fits: list[FormFit], best: FormFit, doubt: str) -> str:
    """How many can be removed each year."""
    if best.values["removable"] == 0:
        return "No animals can be removed: on the best form, the population has no surplus."
    removable = estimate(fits, "removable")
    figure = _yearly(removable)
    if doubt:
        return (
            f"The counts cannot tell how many can safely be removed. The forms give {figure}, but "
            f"{doubt}."
        )
    cautious = min(_supported(fits), key=lambda fit: fit.values["removable"])
    if _differ(_supported(fits), "removable"):
        return (
            f"The population can spare {_yearly(estimate([cautious], 'removable'))} on the "
            f"{cautious.name} form, the most cautious that the counts support. All the forms "
            f"together, by weight, give {figure}."
        )
    text = f"The population can spare about {figure}. {_consequence(best)}"
    is_vague = removable.low < removable.value / 2
    return f"{text} The interval is wide, so plan on its lower end." if is_vague else text


def disagreement(fits: list[FormFit]) -> str:
    """Where the forms differ about removals: the supported ones if they do, or else all."""
    if differences := _differences(_supported(fits)):
        return (
            f"The forms disagree about removals, and the counts cannot settle it. {differences} "
            "Plan on the lower removal and the larger population until more counts are in."
        )
    if differences := _differences(_distinct(fits)):
        return (
            f"The forms disagree about removals, so the choice of form matters. {differences} "
            "The figures above lean on the forms that the counts support."
        )
    return ""


def trust(best: FormFit, past: PastForecasts, is_doubtful: bool) -> str:
    """How far to trust the answer."""
    mean = best.problem.census.counts.mean()
    text = (
        "Treat these figures as rough, for the reasons below."
        if is_doubtful
        else "No check found a fault in the best form's fit."
    )
    text += (
        f" The counts scatter about its path by {amount(best.residual_sd)} "
        f"({percent(round(best.residual_sd / mean, 2))} of their mean)."
    )
    if not past.made:
        return f"{text} There are too few counts to try its forecasts on past years."
    return text + (
        f" Forecasting the last {counted(past.made, 'count')} from the earlier ones, it typically "
        f"missed by {amount(past.errors[best.name])}; repeating the previous count missed by "
        f"{amount(past.no_change_error)}."
    )


def _story(fit: FormFit) -> str:
    r, k = fit.values["r"], amount(fit.values["k"])
    if not fit.has_ceiling:
        change = "growth" if r >= 0 else "decline"
        return f"a steady {change} of {100 * abs(r):.1f}% a year, with no sign of a ceiling"
    if fit.crashes:
        return f"a crash to {amount(fit.path.min())}, then growth towards a ceiling of about {k}"
    if fit.values["n0"] > fit.values["k"]:
        return f"a fall towards about {k}"
    if fit.values["n"] > 2:
        return f"growth of {100 * r:.1f}% a year that slows only near a ceiling of about {k}"
    return f"growth that slows steadily towards a ceiling of about {k}"


def _unusual_last_removal(census: Census, fits: list[FormFit]) -> str:
    """No count has followed the last removal, so the weights cannot favour forms that heed it."""
    heeding = [fit for fit in fits if fit.form.takes_removals]
    best = max(fits, key=lambda fit: fit.weight)
    surprise = abs(census.removals[-1] - census.removals[:-1].mean())
    if surprise <= 2 * best.residual_sd or sum(fit.weight for fit in heeding) > 0.95:
        return ""
    text = f" But that largely ignores the unusual removals or introductions of {census.years[-1]}"
    if not heeding:
        return f"{text}, so allow for them yourself."
    allowing = min(heeding, key=lambda fit: fit.aicc)
    following = estimate([allowing], "next")
    return (
        f"{text}: go by the {allowing.name} form, which allows for them and expects "
        f"{amount(following.value)}{_bracketed(following)}."
    )


def _consequence(best: FormFit) -> str:
    """What removing that many would do."""
    values = best.values
    if not best.has_ceiling:
        return "That is all of the yearly growth, and would hold the number where it is."
    if values["next"] > values["n_max"]:
        held = f"only {amount(values['surplus'])} a year" if values["surplus"] >= 1e-3 else "none"
        return (
            f"On the best form it would then fall to {amount(values['n_max'])}, where it grows "
            "fastest. That leaves no margin, so remove fewer if counts come in below that. To hold "
            f"it at its present size, remove {held}."
        )
    return (
        "That is all of the yearly growth. On the best form the surplus would be greatest, "
        f"{amount(values['max_surplus'])} a year, if it first grew to {amount(values['n_max'])}."
    )


def _yearly(removable: Estimate) -> str:
    return f"{amount(removable.value)} a year{_bracketed(removable)}"


def _bracketed(interval: Estimate) -> str:
    return f" (95% interval {span(interval)})" if span(interval) else ""


def _distinct(fits: list[FormFit]) -> list[FormFit]:
    return [fit for fit in fits if not fit.adds_nothing]


def _supported(fits: list[FormFit]) -> list[FormFit]:
    return [fit for fit in _distinct(fits) if fit.is_supported]


def _differ(fits: list[FormFit], quantity: str) -> bool:
    figures = [fit.values[quantity] for fit in fits]
    if not figures:
        return False
    are_whole_animals = not (fits[0].problem.census.counts % 1).any()
    if are_whole_animals and max(figures) < _LEAST_ANIMALS:
        return False
    return max(figures) > _DISAGREEMENT[quantity] * min(figures)


def _differences(fits: list[FormFit]) -> str:
    sentences = []
    for quantity, opening, compared in (
        ("removable", "The yearly removal is", fits),
        ("n_max", "The population that grows fastest is", [f for f in fits if f.has_ceiling]),
    ):
        if _differ(compared, quantity):
            least, *_, most = sorted(compared, key=lambda fit: fit.values[quantity])
            sentences.append(
                f"{opening} {amount(least.values[quantity])} on the {least.name} form, and "
                f"{amount(most.values[quantity])} on the {most.name} form."
            )
    return " ".join(sentences)
