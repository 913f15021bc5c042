"""Rhinos moved out of the valley (Martin, Table 6)."""

from typing import TYPE_CHECKING

from rhino_ibm.records import share_of_year

if TYPE_CHECKING:
    from rhino_ibm.model import RhinoModel


def captures_due(model: "RhinoModel") -> int:
    """This month's captures: as recorded, and after the record a share of the yearly number."""
    record = model.records.captures
    if record.ends_before(model.date):
        return share_of_year(model.parameters.yearly_captures, model.date.month)
    return record.get(model.date, 0)


def capture(model: "RhinoModel", wanted: int) -> None:
    """Take animals at random. A mother goes with her calves, unless no one else is left to take."""
    if wanted > len(model.herd):
        model.warn(
            "More captures were asked for than there were rhinos left, so all that were left "
            "were taken. The series translocated has the numbers."
        )
    random = model.streams["captures"]
    candidates = [rhino for rhino in model.herd if rhino.mother is None]
    passed_over = []
    while wanted and candidates:
        rhino = candidates.pop(random.randrange(len(candidates)))
        family = (*rhino.calves, rhino)
        if len(family) > wanted:
            passed_over += family
            continue
        wanted -= len(family)
        for member in family:
            member.leave("translocated")
    for rhino in passed_over[:wanted]:
        rhino.leave("translocated")
