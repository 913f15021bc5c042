"""The files of ``web`` as one script and one style sheet, which is what a widget can carry."""

import re
from pathlib import Path

_WEB = Path(__file__).parent / "web"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+\.js)";\n', re.MULTILINE)


def script() -> str:
    """Each module after those that it imports. They share a scope, so names must be unique."""
    modules: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in modules:
            source = (_WEB / name).read_text(encoding="utf-8")
            for imported in _IMPORT.findall(source):
                add(imported)
            modules[name] = _IMPORT.sub("", source)

    add("main.js")
    return "\n".join(modules.values())


def style() -> str:
    """The style sheets, in the order of their names."""
    return "\n".join(path.read_text(encoding="utf-8") for path in sorted(_WEB.glob("*.css")))
