"""SciPy's least_squares from mortlaw's starts, with its compiled residuals and Jacobians.

usage: peer_scipy.py BRIDGE_LIBRARY LOSS     Prints CSV, with a row for each start.
"""
import ctypes
import sys
import time
from ctypes import POINTER, c_bool, c_char_p, c_double, c_size_t, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

Vector = NDArray[np.float64]


class StartView(ctypes.Structure):
    _fields_ = [("residuals", c_void_p), ("keys", c_char_p), ("law", c_char_p), ("rows", c_size_t),
                ("count", c_size_t), ("w", POINTER(c_double)), ("lower", POINTER(c_double)),
                ("upper", POINTER(c_double))]


def load_bridge(path: str) -> ctypes.CDLL:
    bridge = ctypes.CDLL(path)

    def declare(name: str, result: Any, *arguments: Any) -> None:
        function = getattr(bridge, name)
        function.restype, function.argtypes = result, arguments

    declare("recording_new", c_void_p, c_char_p)
    declare("recording_advance", c_bool, c_void_p)
    declare("recording_view", c_bool, c_void_p, c_size_t, c_void_p)
    declare("residuals_at", None, c_void_p, c_void_p, c_void_p)
    declare("residuals_jacobian", None, c_void_p, c_void_p, c_void_p, c_size_t, c_size_t)
    declare("objective_within_bounds", c_double, c_void_p, c_void_p)
    return bridge


def replay(bridge: ctypes.CDLL, start: StartView) -> str:
    """The objective, the seconds and the evaluations, as cells of CSV."""
    context, rows, count = start.residuals, start.rows, start.count
    point, values, matrix = np.empty(count), np.empty(rows), np.empty((rows, count))
    point_at, values_at, matrix_at = point.ctypes.data, values.ctypes.data, matrix.ctypes.data

    def residuals(w: Vector) -> Vector:
        point[:] = w
        bridge.residuals_at(context, point_at, values_at)
        return values.copy()

    def jacobian(_: Vector) -> Vector:
        bridge.residuals_jacobian(context, point_at, matrix_at, count, 1)
        return matrix.copy()

    bounds = start.lower[:count], start.upper[:count]
    began = time.perf_counter()
    # Its test on the gradient is absolute, and would stop short on rates as small as these.
    fit = least_squares(residuals, start.w[:count], jacobian, bounds, x_scale="jac", gtol=None,
                        max_nfev=150)
    seconds = time.perf_counter() - began
    return f"{bridge.objective_within_bounds(context, fit.x.ctypes.data)!r},{seconds},{fit.nfev}"


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    np.seterr(all="ignore")
    bridge = load_bridge(sys.argv[1])
    recording = bridge.recording_new(sys.argv[2].encode())
    start = StartView()
    print("tool,bounds,series,law,objective,seconds,evaluations")
    while bridge.recording_advance(recording):
        index = 0
        while bridge.recording_view(recording, index, ctypes.byref(start)):
            print(f"scipy,kept,{start.keys.decode()},{start.law.decode()},{replay(bridge, start)}")
            index += 1


if __name__ == "__main__":
    main()
