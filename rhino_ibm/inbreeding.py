"""Fathers, and what inbreeding costs a calf. The paper has neither."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rhino_ibm.model import RhinoModel


def draw_sire(model: "RhinoModel") -> int | None:
    """Any adult male of the valley, kin or not. The pedigree holds him until the birth."""
    if model.pedigree is None or not (bulls := model.adult_males()):
        return None
    sire = model.streams["sires"].choice(bulls).unique_id
    model.pedigree.hold(sire)
    return sire


def kill_inbred_calves(model: "RhinoModel") -> None:
    """A month's part of the further risk that inbreeding brings in the first year."""
    parameters, pedigree = model.parameters, model.pedigree
    if pedigree is None or not parameters.lethal_equivalents:
        return
    draw = model.streams["inbreeding"].random
    for calf in [rhino for rhino in model.herd if rhino.age_months < 12]:
        yearly = parameters.inbred_survival(pedigree.inbreeding_of(calf.unique_id))
        if draw() >= yearly ** (1 / 12):
            calf.leave("inbreeding_deaths")
