"""What Solara shows in a tab, whatever its address: the widget reads the address itself."""

from typing import Any

import solara

from viz.tab import page_names
from viz.widget import AppWidget


@solara.component
def Tab(lesson: str = "") -> Any:
    return AppWidget.element(owns_window=True)


@solara.component
def Bare(children: list[Any]) -> Any:
    return solara.Div(children=children)


routes = [
    solara.Route(path, component=Tab, layout=Bare if path == "/" else None, label="wildrange")
    for path in ("/", *page_names())
]
