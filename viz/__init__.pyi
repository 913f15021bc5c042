from .notebook import page as page
from .server import serve as serve
