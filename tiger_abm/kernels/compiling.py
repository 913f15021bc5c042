"""The two ways in which a function here is compiled. Both keep the machine code between runs."""

from numba import njit

#: For a function that Python calls. It lets other threads, such as the app's tabs, go on.
kernel = njit(cache=True, nogil=True)

#: For a step inside a kernel that makes no array. Left on, Numba's counting of references to the
#: arrays that are passed to such steps takes half of all the time.
inner = njit(cache=True, forceinline=True, _nrt=False)  # type: ignore[call-overload]
