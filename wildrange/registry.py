"""Finding models, in this distribution or any other, through the entry points."""

import functools
from importlib.metadata import EntryPoint, entry_points
from typing import TYPE_CHECKING

from wildrange.errors import InputError, suggestion

if TYPE_CHECKING:
    from wildrange.model import Model


@functools.cache
def _entries() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group="wildrange.models")}


def model_names() -> list[str]:
    """The name of every installed model."""
    return sorted(_entries())


def model_entry(name: str) -> EntryPoint:
    """The entry point of a model. A misspelt name gets a suggestion."""
    if name not in _entries():
        raise InputError(f'There is no model "{name}". {suggestion(name, model_names())}')
    return _entries()[name]


@functools.cache
def model_class(name: str) -> "type[Model]":
    """The class of the installed model with this name."""
    return model_entry(name).load()
