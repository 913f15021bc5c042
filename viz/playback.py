"""A run that can be wound forwards and back."""

import contextlib
import pickle
import time

from wildrange.model import Model
from wildrange.scenarios import Scenario

# A longer journey takes several requests, so that the page answers between them.
_SECONDS_A_REQUEST = 0.15
_SECONDS_BETWEEN_COPIES = 0.1
_BYTES_OF_COPIES = 30_000_000


class Playback:
    """The seed decides everything, so an earlier step is reached by running on from a copy.

    That gives the model itself at every step, with each animal's story, for little memory.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.model: Model = scenario.build()
        self._copies: dict[int, bytes] = {}
        self._seconds_since_copy = 0.0
        self._spacing = _SECONDS_BETWEEN_COPIES

    def go_to(self, step: int) -> None:
        """Get to a step, or as near as a moment's work allows."""
        step = max(0, min(step, self.model.total_steps))
        nearest = max((kept for kept in self._copies if kept <= step), default=0)
        if step < self.model.steps or nearest > self.model.steps + 1:
            copy = self._copies.get(nearest)
            self.model = pickle.loads(copy) if copy else self.scenario.build()
        deadline = time.perf_counter() + _SECONDS_A_REQUEST
        while self.model.steps < step:
            self._step()
            if time.perf_counter() > deadline:
                break

    def _step(self) -> None:
        before = time.thread_time()
        self.model.step()
        if self.model.steps > max(self._copies, default=0):
            self._seconds_since_copy += time.thread_time() - before
            if self._seconds_since_copy > self._spacing:
                self._keep_copy()

    def _keep_copy(self) -> None:
        self._seconds_since_copy = 0.0
        # A model that cannot be pickled is run again from the start.
        with contextlib.suppress(pickle.PicklingError, TypeError, AttributeError, RecursionError):
            self._copies[self.model.steps] = pickle.dumps(self.model)
        if sum(map(len, self._copies.values())) > _BYTES_OF_COPIES:
            self._copies = dict(list(self._copies.items())[1::2])
            self._spacing *= 2
