"""Bulky data for the page's scripts: JSON with its arrays in binary, deflated, in base 64.

The bytes are the JSON's length (four bytes), the JSON, then the arrays' 32-bit items. In the JSON
an array is {"@": [type, first item, count]}, and equal arrays share their items.
`scripts/records.js` reads this.
"""

import zlib
from base64 import b64encode

import msgspec
import numpy as np

_TYPES = {"u": np.dtype("<u4"), "f": np.dtype("<f4")}


def pack(data: object) -> str:
    arrays: dict[bytes, int] = {}  # with the first item of each
    size = 0

    def set_aside(value: object) -> object:
        nonlocal size
        if not isinstance(value, np.ndarray):
            if isinstance(value, np.generic):
                return value.item()
            raise NotImplementedError(f"cannot pack a {type(value).__name__}")
        letter = "u" if value.dtype.kind == "u" else "f"
        items = value.astype(_TYPES[letter]).tobytes()
        first = arrays.setdefault(items, size)
        if first == size:
            size += value.size
        return {"@": (letter, first, value.size)}

    with np.errstate(over="ignore"):  # past 1e38 is infinite, to a reader
        text = msgspec.json.encode(data, enc_hook=set_aside)
    text += b" " * (-len(text) % 4)  # a browser's typed arrays must be aligned
    whole = b"".join([len(text).to_bytes(4, "little"), text, *arrays])
    return b64encode(zlib.compress(whole, level=1)).decode("ascii")
