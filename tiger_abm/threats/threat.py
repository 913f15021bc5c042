"""What a threat may do, and when."""

from typing import TYPE_CHECKING, ClassVar

import numpy as np

if TYPE_CHECKING:
    from tiger_abm.model import TigerModel
    from wildrange.maps import Markers, Outlines, Patches


class Threat:
    """Subclass this, and list the class in the ``threat_classes`` of a subclass of ``TigerModel``.

    The model calls these methods each month after the burn-in, in this order. A threat draws from
    a stream of its own, so that at zero strength it changes no number of a run.

    Attributes:
        causes: The names under which it kills. Each becomes a series, and counts in ``deaths``.
    """

    causes: ClassVar[tuple[str, ...]] = ()

    def __init__(self, model: "TigerModel") -> None:
        self.model = model

    @property
    def is_active(self) -> bool:
        """Whether it acts now."""
        return True

    def check(self) -> None:
        """Before the run, and whenever an event sets a parameter: refuse what could not work."""

    def begin_month(self) -> None:
        """Update any state of its own."""

    def prey_factor(self) -> float | np.ndarray:
        """What multiplies this month's prey: a number, or an array of (row, column).

        Return the same array object for as long as it holds, or the map is worked out anew.
        """
        return 1.0

    def kill(self) -> None:
        """Act just after natural mortality, with ``tiger.die(cause)``."""

    def map_layers(self) -> list["Patches | Outlines | Markers"]:
        """What to draw over the map."""
        return []
