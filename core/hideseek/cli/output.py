"""JSON and tables on standard output, in batches, so that a million rows need little memory."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, TypeVar

import click

T = TypeVar("T")

_BATCH = 2000
_WIDEST_COLUMN = 60


def echo_json(**entries: Any) -> None:
    """Print an object. An entry that is an iterator becomes a list."""
    # ASCII escapes survive whichever code page the reader assumes.
    for position, (key, value) in enumerate(entries.items()):
        click.echo(f"{', ' if position else '{'}{json.dumps(key)}: ", nl=False)
        if isinstance(value, Iterator):
            click.echo("[", nl=False)
            for number, batch in enumerate(_batches(value)):
                click.echo(f"{', ' if number else ''}{json.dumps(batch)[1:-1]}", nl=False)
            click.echo("]", nl=False)
        else:
            click.echo(json.dumps(value), nl=False)
    click.echo("}")


def echo_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print aligned columns after a blank line. No cell may hold a tab or a line break."""
    widths = [0] * len(headers)
    kept = []
    for batch in _batches(chain([headers], rows)):
        columns = zip(widths, zip(*batch, strict=True), strict=True)
        widths = [max(width, *map(len, cells)) for width, cells in columns]
        kept.append("\n".join(map("\t".join, batch)))
    first, *others = (min(_WIDEST_COLUMN, width) for width in widths)
    layout = "  ".join([f"{{:<{first}}}", *(f"{{:>{width}}}" for width in others)])
    click.echo()
    for text in kept:
        click.echo("\n".join(layout.format(*line.split("\t")) for line in text.split("\n")))


def _batches(things: Iterator[T]) -> Iterator[list[T]]:
    while batch := list(islice(things, _BATCH)):
        yield batch
