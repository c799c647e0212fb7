"""The methods that the tables compare, each as a function of a case."""
import functools
from typing import Callable, Iterator

import cv2
import numpy as np

import native
import peers
from datasets import Case
from degradations import fill_nearest

Method = Callable[[Case], np.ndarray]
Rows = Iterator[list[str]]  # the first is the heading

THREADS = 2
OURS = ["accurate", "fast"]

restorer = functools.cache(native.Restorer)


def preset(name: str, **settings: float) -> Method:
    if name == "paper":
        settings |= {"iterations": 10, "depth_range": 255}
    return lambda case: restorer().restore(case.depth, case.guide, name, None, threads=THREADS,
                                           **settings)


def last_bounds(case: Case) -> np.ndarray:
    """The uncertainty of the last restoration, at the guide's size."""
    return cv2.resize(restorer().plane("uncertainty"), case.guide.shape[1::-1])


def bicubic(case: Case) -> np.ndarray:
    return peers.bicubic(case.depth, case.guide)


def nearest(case: Case) -> np.ndarray:
    return cv2.resize(fill_nearest(case.depth), case.guide.shape[1::-1],
                      interpolation=cv2.INTER_NEAREST_EXACT)


def weighted_median(case: Case) -> np.ndarray:
    return cv2.ximgproc.weightedMedianFilter(case.guide, nearest(case),
                                             max(7, round(2 * case.ratio)), None, 15)


def scores(method: Method, cases: list[Case]) -> np.ndarray:
    """MAE and RMSE, by case."""
    return np.array([case.score(method(case)) for case in cases])
