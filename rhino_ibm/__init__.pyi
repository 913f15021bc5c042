from .calibration import Calibration as Calibration
from .calibration import calibrate as calibrate
from .gang import Gang as Gang
from .model import RhinoModel as RhinoModel
from .rhino import Rhino as Rhino
