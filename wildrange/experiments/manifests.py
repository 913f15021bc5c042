"""``manifest.json``: all that is needed to make a results folder again."""

import functools
import json
import platform
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path
from typing import Any

from wildrange.errors import InputError
from wildrange.registry import model_class, model_entry
from wildrange.scenarios import Scenario
from wildrange.text import decode, read_bytes

RESULTS_FORMAT = 1
MANIFEST = "manifest.json"
_PACKAGES = ("wildrange", "mesa", "numpy", "numba", "scipy", "pandas", "rasterio", "SALib")


def scenario_entry(scenario: Scenario) -> dict[str, Any]:
    """A scenario with the value of every parameter, and the names of those that were given."""
    declared = model_class(scenario.model).parameter_class.declarations()
    return {
        "name": scenario.name,
        "description": scenario.description,
        "model": scenario.model,
        "given": sorted(scenario.parameters),
        "parameters": {
            name: scenario.parameters.get(name, each.default) for name, each in declared.items()
        },
    }


def scenario_from(entry: Mapping[str, Any]) -> Scenario:
    """The scenario of an entry. A default that has changed since keeps its recorded value."""
    declared = model_class(entry["model"]).parameter_class.declarations()
    parameters = {
        name: value
        for name, value in entry["parameters"].items()
        if name in entry["given"]
        or name not in declared
        or value != as_stored(declared[name].default)
    }
    return Scenario(entry["model"], parameters, entry["name"], entry["description"])


def versions(models: Iterable[str]) -> dict[str, str]:
    """The versions that can change a number, with those of the models' own packages."""
    owners = [dist.name for model in models if (dist := model_entry(model).dist)]
    installed = {name: _version(name) for name in (*_PACKAGES, *owners)}
    return {"python": platform.python_version()} | installed


@functools.cache
def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"


def as_stored(value: Any) -> Any:
    """The value as it reads back from JSON."""
    return json.loads(manifest_text(value))


def manifest_text(manifest: Any) -> str:
    return json.dumps(manifest, indent=2, ensure_ascii=False) + "\n"


def read_manifest(folder: Path) -> dict[str, Any]:
    """The manifest of a results folder."""
    path = folder / MANIFEST
    if not path.is_file():
        raise InputError(f"{folder} holds no finished results: it has no {MANIFEST}.")
    try:
        manifest = json.loads(decode(read_bytes(path)))
        version = manifest["format"]
        if version == RESULTS_FORMAT:
            for key in ("command", "seed", "replicates", "scenarios", "inputs", "versions"):
                manifest[key]
            return manifest
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path} is damaged, or is not a manifest of wildrange.") from None
    raise InputError(
        f"{folder} is in results format {version!r}, and this wildrange reads format "
        f"{RESULTS_FORMAT}. Upgrade wildrange."
    )
