from .economics.model import BioeconomicModel as BioeconomicModel
from .logistic.model import LogisticModel as LogisticModel
from .stage_classes.model import StageClassModel as StageClassModel
