"""One browser tab: the page that it has open."""

from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

from viz.pages.home import HomePage, installed_models
from viz.pages.model import ModelPage
from viz.pages.page import Page
from wildrange.errors import InputError, suggestion
from wildrange.registry import model_names


class Tab:
    """Passes each request to the open page."""

    def __init__(self) -> None:
        self.page: Page = Page()

    def answer(self, action: str, details: dict[str, Any]) -> Any:
        if action == "open":
            return self.open(**details)
        return self.page.answer(action, details)

    def open(self, address: str) -> dict[str, Any]:
        """Go to an address. One that leads nowhere gives the home page, and says why."""
        parts = urlsplit(address)
        try:
            page = self._page_at(unquote(parts.path).strip("/"), dict(parse_qsl(parts.query, True)))
        except InputError as error:
            page = HomePage()
            page.problems.append(str(error))
        self.page.close()
        self.page = page
        return {"menu": installed_models(), "problems": page.problems, **page.content()}

    def close(self) -> None:
        self.page.close()
        self.page = Page()

    def _page_at(self, path: str, query: dict[str, str]) -> Page:
        if not path:
            return HomePage()
        if path in model_names():
            return ModelPage(path, query)
        raise InputError(no_such_page(path))


def page_names() -> list[str]:
    """The first part of every page's address, but the home page's."""
    return model_names()


def no_such_page(path: str) -> str:
    """What to tell someone whose address leads nowhere."""
    return f'There is no page "{path[:80]}". {suggestion(path[:80], page_names())}'
