"""The project's exceptions."""


class RenfortError(Exception):
    """Base of every error that Renfort raises on purpose."""


class InputError(RenfortError):
    """Bad input. The message names the file, the place and the cure."""
