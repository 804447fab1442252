"""When and how a roster is drawn."""

from collections.abc import Mapping

import msgspec


class Schedule(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    days: int = 28

    def renamed(self, names: Mapping[str, str]) -> "Schedule":
        """Follow locations from their old names to their new ones."""
        return self
