"""Why the service refuses a request."""

import errno

from renfort.errors import InputError, RenfortError


class NotFound(InputError):
    """No such job, project, digest or file."""


class Conflict(RenfortError):
    """The request does not fit what is stored."""


class QueueFull(RenfortError):
    """Too many jobs are waiting."""


class DiskFull(RenfortError):
    """The data folder has no room."""


class BrokerDown(RenfortError):
    """The broker does not answer."""


def is_disk_full(error: BaseException | None) -> bool:
    """Whether a lack of room is behind an error, however a library has wrapped it."""
    while error is not None:
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            return True
        error = error.__cause__ or error.__context__
    return False
