"""What nearly every notebook loads before it starts. The process that they are forked from imports this."""

import gc
import importlib

import numba

LIBRARIES = ["nbdev.test", "scipy.stats", "scipy.optimize", "matplotlib.pyplot", "networkx", "xarray"]

for name in ["bergm_en", *LIBRARIES, "h5netcdf", "pandas.io.formats.style", "joblib", "pytest"]:
    importlib.import_module(name)
numba.njit(lambda: 0)()  # numba builds its tables of types at the first call
gc.freeze()
gc.set_threshold(50_000)  # as in conftest.py
