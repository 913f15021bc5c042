"""The page of a model."""

from typing import Any

from viz.chart_data import chart_data
from viz.map_data import map_data
from viz.pages.page import Page, action
from viz.playback import Playback
from wildrange.scenarios import Scenario
from wildrange.streams import checked_seed
from wildrange.wording import number


class ModelPage(Page):
    def __init__(self, name: str, query: dict[str, str]) -> None:
        super().__init__()
        self.name = name
        self.playback = Playback(Scenario(name, seed=checked_seed(None)))

    def content(self) -> dict[str, Any]:
        model = self.playback.model
        return {
            "kind": "model",
            "name": self.name,
            "title": model.title or self.name,
            "summary": model.summary,
            "steps_per_year": model.steps_per_year,
            "frame": self.go_to(0),
        }

    @action
    def go_to(self, step: int, ground: int | None = None) -> dict[str, Any]:
        self.playback.go_to(step)
        model = self.playback.model
        view = model.map_view()
        return {
            "step": model.steps,
            "last_step": model.total_steps,
            "burn_in": model.burn_in_steps,
            "year": model.year,
            "population": number(model.series["population"][-1], 3),
            "notes": model.notes,
            "charts": [chart_data(chart) for chart in model.charts()],
            "map": view and map_data(view, ground),
        }
