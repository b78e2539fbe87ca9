"""Where each entity lies in a STEP text, found without parsing it.

An IFC library would drop comments, unknown entities and dangling references on saving, and is
slow. With this index the user's text can be kept byte for byte, and added to.
"""

import re
from collections.abc import Collection, Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from renfort.arrays import Indices, Mask

SCHEMA = re.compile(rb"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
TOKEN = re.compile(rb"(?:'[^']*')+|[(),]")
NAME = re.compile(rb"\w*")
REFERENCE = re.compile(rb"#(\d+)")
SPACE = ord(" ")  # and every control character below it
LOWER_CASE = 0x20
_BLOCK = 2**18  # bytes: temporary arrays of this size stay in the cache


class StepIndex:
    """An entity is known by its row: its place in the file."""

    def __init__(self, text: bytes) -> None:
        self.text = text
        self.code = _blank_comments(text)  # the same offsets as `text`
        self._bytes: NDArray[np.uint8] = np.frombuffer(self.code, np.uint8)
        self._quotes = self._places("'")
        equals, hashes, stops = (self._outside_strings(mark) for mark in "=#;")
        parts = np.array_split(hashes, len(hashes) * hashes.itemsize // _BLOCK + 1)
        numbers = np.concatenate([self._numbers_at(part + 1) for part in parts])
        own = np.searchsorted(hashes, equals) - 1
        self.ids: Indices = numbers[own]
        self.starts: Indices = hashes[own]
        self.ends: Indices = stops[np.searchsorted(stops, equals)] + 1
        self._names = self._skip_spaces(equals + 1, 1)
        self._initials = self._bytes[self._names + len("IFC")] | LOWER_CASE
        self._hashes, self._numbers, self._own = hashes, numbers, own

    @property
    def schema(self) -> str:
        found = SCHEMA.search(self.code)
        return found[1].decode("ascii", "replace").strip().upper() if found else ""

    @property
    def next_id(self) -> int:
        """Past every reference too: a dangling one must not come to mean a new entity."""
        return int(self._numbers.max(initial=0)) + 1

    @property
    def data_end(self) -> int:
        """The offset of the ENDSEC that closes the last entity's section."""
        last = int(self.ends[-1])
        return last + self.code[last:].upper().index(b"ENDSEC")

    def of_type(self, *names: str, prefix: bool = False) -> Indices:
        """The rows of these exact types, or of those that start so, in the order of the names."""
        return np.concatenate([self._named(name.lower().encode(), prefix) for name in names])

    def type_name(self, row: int) -> str:
        found = NAME.match(self.code, int(self._names[row]))
        return found[0].decode().upper() if found else ""

    def statement(self, row: int) -> bytes:
        return self.code[self.starts[row] : self.ends[row]]

    def attribute_spans(self, row: int) -> list[tuple[int, int]]:
        spans, depth, start = [], 0, 0
        for token in TOKEN.finditer(self.code, int(self.starts[row]), int(self.ends[row])):
            mark = token[0]
            if depth == 1 and mark in (b",", b")"):
                spans.append((start, token.start()))
            depth += (mark == b"(") - (mark == b")")
            if depth == 1 and mark in (b",", b"("):
                start = token.end()
        return spans

    def attributes(self, row: int) -> list[bytes]:
        return [self.code[start:end].strip() for start, end in self.attribute_spans(row)]

    def rows_of(self, ids: Iterable[int] | Indices) -> Indices:
        """The row of each id, or -1."""
        wanted = ids if isinstance(ids, np.ndarray) else np.fromiter(ids, np.int64)
        places = np.searchsorted(self.ids, wanted, sorter=self._order)
        rows = self._order[np.minimum(places, len(self.ids) - 1)]
        return np.where(self.ids[rows] == wanted, rows, -1)

    def referred(self, attribute: bytes) -> list[int]:
        """The rows that an attribute of references points to."""
        rows = self.rows_of(int(number) for number in REFERENCE.findall(attribute))
        return [int(row) for row in rows if row >= 0]

    def closure(self, row: int) -> list[int]:
        """An entity and all that it refers to, however indirectly."""
        found, waiting = {row}, [row]
        while waiting:
            new = set(self.referred(self.statement(waiting.pop()))) - found
            found |= new
            waiting += new
        return sorted(found)

    def references(self) -> tuple[Indices, Indices]:
        """For every reference, the row that makes it and the row that it points to."""
        places, ids = np.delete(self._hashes, self._own), np.delete(self._numbers, self._own)
        sources, targets = np.searchsorted(self.starts, places) - 1, self.rows_of(ids)
        return sources[targets >= 0], targets[targets >= 0]

    def holding(self, text: bytes) -> Indices:
        """The rows in which a text occurs."""
        places = [found.start() for found in re.finditer(re.escape(text), self.code)]
        rows = np.unique(np.searchsorted(self.starts, places) - 1)
        return rows[rows >= 0]

    def by_global_id(self, global_ids: Collection[str]) -> dict[str, list[int]]:
        """The rows that have each of these GlobalIds: one, in a valid file.

        An element whose GlobalId is missing or repeated goes by its number, such as "#12".
        """
        wanted = {global_id.encode(): global_id for global_id in global_ids}
        rows, opening, closing = self._leading_strings()
        fits = np.isin(closing - opening - 1, [len(key) for key in wanted])
        found = {
            name: numbered
            for key, name in wanted.items()
            if REFERENCE.fullmatch(key) and (numbered := self.referred(key))
        }
        columns = (rows[fits].tolist(), opening[fits].tolist(), closing[fits].tolist())
        for row, start, end in zip(*columns, strict=True):
            if (global_id := wanted.get(self.code[start + 1 : end])) is not None:
                found.setdefault(global_id, []).append(row)
        return found

    def mask(self, rows: Indices | list[int]) -> Mask:
        chosen = np.zeros(len(self.ids), dtype=bool)
        chosen[rows] = True
        return chosen

    @cached_property
    def _order(self) -> Indices:
        return np.argsort(self.ids, kind="stable")

    def _named(self, name: bytes, prefix: bool) -> Indices:
        rows = np.flatnonzero(self._initials == name[3])
        for place, letter in enumerate(name):
            rows = rows[self._bytes[self._names[rows] + place] | LOWER_CASE == letter]
        after = self._bytes[self._names[rows] + len(name)]
        return rows if prefix else rows[after <= ord("(")]

    def _leading_strings(self) -> tuple[Indices, Indices, Indices]:
        """The rows whose first attribute is a string, and the offsets of its two quotes."""
        opening, closing = self._quotes[0:-1:2], self._quotes[1::2]
        rows = np.searchsorted(self.starts, opening) - 1
        leads = self._bytes[self._skip_spaces(opening - 1, -1)] == ord("(")
        leads &= np.diff(rows, prepend=-1) > 0
        return rows[leads], opening[leads], closing[leads]

    def _places(self, mark: str) -> Indices:
        blocks = range(0, len(self._bytes), _BLOCK)
        return np.concatenate(
            [np.flatnonzero(self._bytes[at : at + _BLOCK] == ord(mark)) + at for at in blocks]
        )

    def _outside_strings(self, mark: str) -> Indices:
        places = self._places(mark)
        between = np.diff(np.searchsorted(places, self._quotes), prepend=0, append=len(places))
        if not between[1::2].any():
            return places
        return np.asarray(places[np.repeat(np.arange(len(between)) % 2 == 0, between)])

    def _skip_spaces(self, places: Indices, step: int) -> Indices:
        waiting = np.arange(len(places))
        while (waiting := waiting[self._bytes[places[waiting]] <= SPACE]).size:
            places[waiting] += step
        return places

    def _numbers_at(self, places: Indices) -> Indices:
        numbers = np.zeros(len(places), dtype=np.int64)
        going = np.ones(len(places), dtype=bool)
        while True:
            digits = self._bytes.take(places) - ord("0")  # anything else wraps round, past 9
            going &= digits <= 9
            if not going.any():
                return numbers
            numbers = np.where(going, numbers * 10 + digits, numbers)
            places += going


def _blank_comments(text: bytes) -> bytes:
    """The text with spaces for its comments. What looks like one inside a string is kept."""
    parts, done, scanned = [], 0, 0
    while (start := text.find(b"/*", scanned)) >= 0:
        if text.count(b"'", scanned, start) % 2:
            scanned = text.find(b"'", start) + 1 or len(text)
            continue
        end = text.find(b"*/", start + 2)
        scanned = end + 2 if end >= 0 else len(text)
        parts += [text[done:start], b" " * (scanned - start)]
        done = scanned
    return b"".join([*parts, memoryview(text)[done:]]) if parts else text
