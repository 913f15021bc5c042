"""The most that a browser may ask for. The command line has wider limits."""

MAX_TABS = 100
MAX_STEPS = 3_000
MAX_MAP_CELLS = 1_000_000
MAX_MESSAGE_BYTES = 4_000_000
MAX_FIELD_CHARACTERS = 4_000

BEYOND_THE_PAGE = "That limit is the page's: the command line takes more."
