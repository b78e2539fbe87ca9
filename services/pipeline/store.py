"""What the stages produce, filed by a key that hashes their inputs and the engine's source.

Doing a stage twice writes the same bytes to the same place, which makes reruns, resuming and
retries one mechanism. The store is a cache: deleting it loses time, never a result.
"""

import hashlib
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from renfort.errors import RenfortError
from services.codec import Encoded, decode, encode
from services.files import write_atomically
from services.pipeline.engine import engine_hash

T = TypeVar("T")


class MissingRecord(RenfortError):
    """A stage's output is absent or damaged, so the stage must run again."""


def key_of(stage: str, *inputs: object) -> str:
    return f"{stage}-{hashlib.sha256(encode((engine_hash(), inputs))).hexdigest()[:40]}"


@dataclass(frozen=True)
class Store:
    folder: Path
    earlier: Path | None = None  # another store; what is used from it is copied into this one

    def has(self, key: str) -> bool:
        """Whether a sound record is there. A damaged one counts as absent."""
        return self._read(key) is not None

    def get(self, key: str, kind: type[T]) -> T:
        data = self._read(key)
        if data is None:
            raise MissingRecord(f"{self.folder / key} is missing or damaged. Run the job again.")
        return decode(data, kind)

    def put(self, key: str, record: object) -> None:
        self._write(key, encode(record))

    def add(self, stage: str, record: object) -> str:
        """Stores a record under the hash of its own content, and gives that key."""
        encoded = Encoded(encode(record))
        key = key_of(stage, encoded)
        self.put(key, encoded)
        return key

    def _write(self, key: str, data: bytes | memoryview) -> None:
        write_atomically(self.folder / key, b"".join((data, _checksum(data))))

    def _read(self, key: str) -> memoryview | None:
        data = _verified(self.folder / key)
        if data is None and self.earlier and (data := _verified(self.earlier / key)):
            self._write(key, data)
        return data


def _checksum(data: bytes | memoryview) -> bytes:
    return zlib.crc32(data).to_bytes(4, "big")


def _verified(path: Path) -> memoryview | None:
    try:
        stored = path.read_bytes()
    except FileNotFoundError:
        return None
    data = memoryview(stored)[:-4]
    return data if data and stored[-4:] == _checksum(data) else None
