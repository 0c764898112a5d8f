import numpy as np


def check_inputs(*a):
    pass


def usable_sites(sites, layout):
    return np.isfinite(sites.monthly["ghi"]).all(1)
