import pytest

from tests.reading.drafting import Draft


@pytest.fixture
def draft(tmp_path):
    return Draft(tmp_path)
