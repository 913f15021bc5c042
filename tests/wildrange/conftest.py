import os
from pathlib import Path

import loky
import pytest

from wildrange import registry, scenarios

ROOT = Path(__file__).parents[2]


def forget_models():
    registry._entries.cache_clear()
    scenarios.bundled_scenarios.cache_clear()
    loky.get_reusable_executor().shutdown()


@pytest.fixture(scope="module", autouse=True)
def toy_models():
    """Install the toy models for this process and any that it starts."""
    folders = [str(ROOT / "tests" / "toy_models"), str(ROOT / "examples" / "branching")]
    with pytest.MonkeyPatch.context() as patch:
        for folder in folders:
            patch.syspath_prepend(folder)
        patch.setenv("PYTHONPATH", os.pathsep.join(folders), prepend=os.pathsep)
        forget_models()
        yield
    forget_models()
