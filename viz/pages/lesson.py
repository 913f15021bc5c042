"""A lesson: a model's page with a guide beside it."""

import contextlib
import math
from pathlib import Path
from typing import Any

from viz.comparison import Result
from viz.controls import controls_of
from viz.lesson_files import FIGURE, read_lesson, try_out
from viz.pages.model import ModelPage
from viz.pages.page import action
from viz.settings import Settings
from viz.uploads.store import Uploads
from wildrange.errors import InputError
from wildrange.experiments.outcome_text import shown_value
from wildrange.wording import number


class LessonPage(ModelPage):
    def __init__(self, uploads: Uploads, path: Path) -> None:
        self.lesson = lesson = read_lesson(path)
        try_out(lesson, path.name)
        super().__init__(uploads, lesson.model, lesson.texts(lesson.steps[0]))
        self._step = lesson.steps[0]
        self._step_settings: Settings | None = None
        self._has_pinned = False

    def content(self) -> dict[str, Any]:
        lesson = self.lesson
        in_view = list(dict.fromkeys(name for step in lesson.steps for name in step.set))
        return super().content() | {
            "kind": "lesson",
            "title": lesson.title,
            "controls": controls_of(self.model_class.parameter_class, in_view),
            "lesson": lesson.model_dump(exclude={"steps": {"__all__": {"set", "finding"}}}),
        }

    @action
    def take_step(self, index: int) -> Any:
        """Set the controls as a step has them, and wait at the start of the run."""
        if not 0 <= index < len(self.lesson.steps):
            raise InputError(f"The lesson has no step {index + 1}.")
        step = self.lesson.steps[index]
        self._take(self.lesson.texts(step))
        self._step, self._step_settings, self._has_pinned = step, self.settings, False
        return self._restarted(0)

    def frame(self, ground: int | None = None, chosen: int | None = None) -> dict[str, Any]:
        """The frame, with the step's finding once its own run has ended."""
        if not (result := self._result()):
            return super().frame(ground, chosen)
        result.label = self._step.title
        if self._step.pin and not self._has_pinned:
            self._has_pinned = True
            with contextlib.suppress(InputError):  # the student's own pins have taken the room
                self.comparison.pin(result)
        finding = FIGURE.sub(lambda name: _figure(result, name[1]), self._step.finding)
        return super().frame(ground, chosen) | {"finding": finding}

    def _result(self) -> Result | None:
        if self.settings != self._step_settings:
            return None
        if self._step.run == "many":
            return self.comparison.find(self.settings, several=True)
        return (
            Result.of_run(self.settings, self.playback.model) if self.playback.has_ended else None
        )


def _figure(result: Result, outcome: str) -> str:
    value = result.estimates[outcome].value
    if math.isnan(value):
        return "(none)"
    if outcome in ("extinct", "growth_rate"):
        return shown_value(outcome, value).replace("-", "−")
    return f"{value:,.0f}" if abs(value) >= 10 else number(value, 2)
