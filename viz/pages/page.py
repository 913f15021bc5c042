"""What all pages share."""

from collections.abc import Callable
from typing import Any, TypeVar

from pydantic import ValidationError, validate_call

from viz.uploads.store import Uploads
from wildrange.errors import InputError

Method = TypeVar("Method", bound=Callable[..., Any])


def action(method: Method) -> Method:
    """Let the browser call a method, with arguments of the types that it declares."""
    checked = validate_call(method)
    checked.is_action = True  # type: ignore[attr-defined]
    return checked


class Page:
    """A page.

    Attributes:
        problems: What was wrong with the address, to be shown when the page opens.
    """

    def __init__(self, uploads: Uploads) -> None:
        self.uploads = uploads
        self.problems: list[str] = []

    def content(self) -> dict[str, Any]:
        """All that the browser needs to build the page, with its ``kind``."""
        raise NotImplementedError

    def answer(self, name: str, details: dict[str, Any]) -> Any:
        """The result of one of the page's actions."""
        method: Any = getattr(self, name, None)
        if not hasattr(method, "is_action"):
            raise InputError("This page cannot do that. Reload it.")
        try:
            return method(**details)
        except ValidationError as error:
            first = error.errors()[0]
            raise InputError(f"{'.'.join(map(str, first['loc']))}: {first['msg']}.") from None

    def close(self) -> None:
        """Stop any work under way."""
