"""The home page."""

from typing import Any

from viz.catalogue import pictures
from viz.pages.lessons import listed_lessons
from viz.pages.page import Page, action


class HomePage(Page):
    def content(self) -> dict[str, Any]:
        return {"kind": "home", "title": "Home", "lessons": listed_lessons([])}

    @action
    def pictures(self, wanted: list[str]) -> Any:
        return {name: picture for name, picture in pictures().items() if name in wanted}
