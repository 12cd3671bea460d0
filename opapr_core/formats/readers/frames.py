"""A pandas DataFrame as a sheet of cells."""

import re

import numpy as np
import pandas as pd

from opapr_core.formats.readers.sheets import Sheet, is_blank
from opapr_core.study import StudyError


def _cell(value: object) -> object:
    """Return a value as a file's reader would give it: a plain number or text, or None where it is missing."""
    is_placeholder = isinstance(value, str) and re.fullmatch(r"Unnamed: \d+(_level_\d+)?", value)
    if is_placeholder or is_blank(value) or pd.isna([value]).all():
        return None
    return value.item() if isinstance(value, np.generic) else value


def read(frame: object) -> Sheet:
    """Return the frame's headings and rows. Its index is the first column, unless the index only numbers the rows."""
    if not isinstance(frame, pd.DataFrame):
        raise StudyError(f"A study is read from a path, an open file or a DataFrame, not from {type(frame).__name__}.")
    only_numbers_rows = frame.index.name is None and pd.api.types.is_integer_dtype(frame.index)
    index = frame.index.to_frame().iloc[:, : 0 if only_numbers_rows else None]
    levels = 0 if frame.columns.equals(pd.RangeIndex(frame.shape[1])) else frame.columns.nlevels
    corner = list(frame.index.names[: index.shape[1]])
    lines = [
        [*(corner if level == levels - 1 else [None] * len(corner)), *frame.columns.get_level_values(level)]
        for level in range(levels)
    ]
    lines += np.hstack([index.to_numpy(object), frame.to_numpy(object)]).tolist()
    rows = [{column: cell for column, cell in enumerate(map(_cell, line)) if cell is not None} for line in lines]
    return Sheet(None, lambda: ((number, row) for number, row in enumerate(rows, 1) if row))
