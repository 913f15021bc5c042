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


def amount(value: float) -> str:
    """A number of animals: whole ones, unless they are so few that a fraction matters."""
    if math.isinf(value):
        return "no limit"
    return f"{value:,.0f}" if value >= 10 else number(value, 2)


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
    rivals = [fit.name for fit in _distinct(fits) if fit.is_supported and fit is not best]
    if rivals:
        return f"{text} They do not rule out the {listed(rivals)} form{'s' * (len(rivals) > 1)}."
    return f"{text} No form with a different path comes close."


def forecast(census: Census, fits: list[FormFit]) -> str:
    """Next year's number."""
    following, count = estimate(fits, "next"), estimate(fits, "next_count")
    text = f"Expect about {amount(following.value)} in {census.next_year}{_bracketed(following)}."
    if span(count):
        text += f" A count that year, with its own error, should find {span(count)}."
    return text


def removals(fits: list[FormFit], best: FormFit, doubt: str) -> str:
    """How many can be removed each year."""
    removable = estimate(fits, "removable")
    if best.values["removable"] == 0:
        return "No animals can be removed: on the best form, the population has no surplus."
    figure = f"{amount(removable.value)} a year{_bracketed(removable)}"
    if doubt:
        return (
            f"The counts cannot tell how many can safely be removed. The forms give {figure}, but "
            f"{doubt}."
        )
    text = f"The population can spare about {figure}."
    if not best.has_ceiling:
        return f"{text} That is all of the yearly growth, and would hold the number where it is."
    n_max = amount(best.values["n_max"])
    if best.values["next"] > best.values["n_max"]:
        return (
            f"{text} On the best form the population would then fall towards {n_max}, where it "
            "grows fastest. That leaves no margin: remove fewer if a count comes in below that."
        )
    return (
        f"{text} That is all of the yearly growth. On the best form the surplus would be greatest, "
        f"{amount(best.values['max_surplus'])} a year, if the population first grew to {n_max}."
    )


def disagreement(fits: list[FormFit]) -> str:
    """Where the forms differ about removals: the supported ones if they do, or else all."""
    supported = [fit for fit in _distinct(fits) if fit.is_supported]
    if differences := _differences(supported):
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
    if fit.values["n0"] > fit.values["k"]:
        return f"a fall towards about {k}"
    if fit.values["n"] > 2:
        return f"growth of {100 * r:.1f}% a year that slows only near a ceiling of about {k}"
    return f"growth that slows steadily towards a ceiling of about {k}"


def _bracketed(interval: Estimate) -> str:
    return f" (95% interval {span(interval)})" if span(interval) else ""


def _distinct(fits: list[FormFit]) -> list[FormFit]:
    return [fit for fit in fits if not fit.adds_nothing]


def _differences(fits: list[FormFit]) -> str:
    sentences = []
    for quantity, opening, compared in (
        ("removable", "The yearly removal is", fits),
        ("n_max", "The population that grows fastest is", [f for f in fits if f.has_ceiling]),
    ):
        ordered = sorted(compared, key=lambda fit: fit.values[quantity])
        figures = [fit.values[quantity] for fit in ordered]
        if figures and figures[-1] > _DISAGREEMENT[quantity] * figures[0]:
            sentences.append(
                f"{opening} {amount(figures[0])} on the {ordered[0].name} form, and "
                f"{amount(figures[-1])} on the {ordered[-1].name} form."
            )
    return " ".join(sentences)
