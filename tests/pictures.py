"""Judges a screenshot of the main window."""

import numpy as np
from PySide6.QtGui import QImage


def is_drawn(path):
    """Whether the right half, where the plot stands, is largely coloured. A bare window is grey."""
    image = QImage(str(path)).convertToFormat(QImage.Format.Format_RGBX8888)
    pixels = np.array(image.constBits()).reshape(image.height(), image.width(), 4)
    right = pixels[:, image.width() // 2 :, :3]
    return (np.ptp(right, axis=2) > 20).mean() > 0.15
