"""Inbred cubs die more often."""

from tiger_abm.life_cycle import Stage
from tiger_abm.threats.threat import Threat

INBREEDING_DEATHS = "inbreeding_deaths"


class Inbreeding(Threat):
    causes = (INBREEDING_DEATHS,)

    @property
    def is_active(self) -> bool:
        return self.model.parameters.lethal_equivalents > 0

    def kill(self) -> None:
        model, draw = self.model, self.model.streams["inbreeding"].random
        assert model.pedigree is not None
        for cub in [tiger for tiger in model.agents if tiger.stage is Stage.CUB]:
            yearly = model.parameters.inbred_survival(model.pedigree.inbreeding_of(cub.unique_id))
            if draw() >= yearly ** (1 / 12):
                cub.die(INBREEDING_DEATHS)
