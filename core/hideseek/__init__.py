"""Optimal randomized inspections. The names in ``__all__`` are the whole public interface."""

from hideseek.errors import InputError

__version__ = "1.0.0"
__all__ = ["InputError"]
