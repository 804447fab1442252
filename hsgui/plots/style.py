"""The plots' colours and textures.

The hues are Okabe and Ito's, which colour-blind readers can tell apart. Whatever a hue marks, a
texture, a line style or a label marks too.
"""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor, QImage

from hideseek.game.arrays import Floats, Ints

Pixels = NDArray[np.uint8]

BLUE, GREEN, ORANGE, VERMILION, PURPLE, GREY = (
    QColor(code) for code in ("#0072b2", "#009e73", "#e69f00", "#d55e00", "#cc79a7", "#909090")
)

# For no pattern and patterns 1 to 3: the colour where i* is least, and where it is greatest.
_PATTERN_ENDS = np.array(
    [
        [(176, 176, 176), (176, 176, 176)],
        [(170, 216, 244), (0, 78, 133)],
        [(120, 208, 178), (120, 208, 178)],
        [(252, 216, 140), (178, 84, 0)],
    ]
)
_SHADES = 256
# Evenly spaced colours of the viridis scale, whose lightness rises steadily.
_SHARE_STOPS = np.array([(68, 1, 84), (59, 82, 139), (33, 145, 140), (94, 201, 98), (253, 231, 37)])


def pattern_colours(pattern: Ints, shade: Floats) -> Pixels:
    """For shades from 0 to 1."""
    light, dark = _PATTERN_ENDS[:, :1], _PATTERN_ENDS[:, 1:]
    table = light + (dark - light) * np.linspace(0, 1, _SHADES)[:, np.newaxis]
    places = pattern * _SHADES + (shade * (_SHADES - 1)).astype(np.int64)
    colours: Pixels = table.astype(np.uint8).reshape(-1, 3).take(places, axis=0)
    return colours


def share_colours(level: Floats) -> Pixels:
    """For levels from 0 to 1. NaN is grey."""
    stops = np.linspace(0, 1, len(_SHARE_STOPS))
    channels = [np.interp(np.nan_to_num(level), stops, channel) for channel in _SHARE_STOPS.T]
    colours = np.stack(channels, axis=-1).astype(np.uint8)
    colours[np.isnan(level)] = _PATTERN_ENDS[0, 0]
    return colours


def textured(colours: Pixels, pattern: Ints) -> Pixels:
    """Dot pattern 2, stripe pattern 3, and stripe the other way where `pattern` is 0."""
    y, x = np.ogrid[: pattern.shape[0], : pattern.shape[1]]
    marked = (pattern == 2) & (x % 7 < 2) & (y % 7 < 2)
    marked |= (pattern == 3) & ((x - y) % 7 == 0)
    marked |= (pattern == 0) & ((x + y) % 7 == 0)
    result = colours.copy()
    result[marked] = result[marked] * 0.72
    return result


def as_image(pixels: Pixels) -> QImage:
    """With the first row at the bottom, as in a plot."""
    height, width, _ = pixels.shape
    return QImage(
        pixels[::-1].tobytes(), width, height, 3 * width, QImage.Format.Format_RGB888
    ).copy()
