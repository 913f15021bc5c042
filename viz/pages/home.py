"""The home page."""

import functools
import logging
from typing import Any

from viz.pages.page import Page
from wildrange.model import Model
from wildrange.registry import model_class, model_names

_log = logging.getLogger(__name__)


class HomePage(Page):
    def content(self) -> dict[str, Any]:
        return {"kind": "home", "title": "Will they survive?"}


@functools.cache
def installed_models() -> list[dict[str, Any]]:
    """Each model that can be loaded, those with maps first."""
    found = []
    for name in model_names():
        try:
            model = model_class(name)
        except Exception as error:
            _log.warning("The model %s has no page, as it cannot be loaded: %s", name, error)
            continue
        found.append(
            {
                "name": name,
                "title": model.title or name,
                "summary": model.summary,
                "has_map": model.map_view is not Model.map_view,
            }
        )
    return sorted(found, key=lambda each: not each["has_map"])
