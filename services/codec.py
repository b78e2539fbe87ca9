"""Records to bytes and back: MessagePack, checked against the record's type on the way in."""

from typing import Any, TypeAlias, TypeVar

import msgspec
import numpy as np

T = TypeVar("T")
Encoded: TypeAlias = msgspec.Raw  # a record within a record, passed on without being decoded


def _flatten(value: object) -> object:
    if isinstance(value, np.ndarray):
        return value.dtype.str, value.shape, value.tobytes()
    if isinstance(value, np.generic):
        return value.item()
    raise NotImplementedError(f"cannot store a {type(value).__name__}")


def _restore(_: type, flat: Any) -> object:
    dtype, shape, data = flat
    return np.ndarray(shape, dtype, bytearray(data))


def encode(record: object) -> bytes:
    """Equal records give equal bytes, so the bytes can be hashed."""
    return msgspec.msgpack.encode(record, enc_hook=_flatten)


def decode(data: bytes | memoryview | Encoded, kind: type[T]) -> T:
    return msgspec.msgpack.decode(data, type=kind, dec_hook=_restore)
