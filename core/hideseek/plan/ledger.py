"""What undo cannot take back: the seed, and the days that were issued."""

import secrets

import msgspec


class Ledger(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    seed: str = msgspec.field(default_factory=lambda: secrets.token_hex(16))
