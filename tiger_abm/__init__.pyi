from .exports import holdings_graph as holdings_graph
from .exports import territories_geojson as territories_geojson
from .female import Female as Female
from .life_cycle import Cause as Cause
from .life_cycle import Stage as Stage
from .male import Male as Male
from .model import TigerModel as TigerModel
from .tiger import Tiger as Tiger
