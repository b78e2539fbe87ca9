import os
from functools import partial

import pytest

from renfort.errors import InputError, RenfortError
from services.files import file_hash
from services.pipeline.pool import pool_of


def test_a_process_that_dies_gives_a_clear_error():
    with pytest.raises(RenfortError, match="run out of memory"), pool_of(1) as pool:
        pool.start(partial(os._exit, 9))()


def test_bad_input_in_another_process_is_still_bad_input(tmp_path):
    with pytest.raises(InputError, match="cannot be read"), pool_of(1) as pool:
        pool.start(partial(file_hash, tmp_path / "absent.ifc"))()
