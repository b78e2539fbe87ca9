"""The codes of reasons, assumptions and warnings, which tests assert on instead of their words."""


def codes(notes):
    return {note.code for note in notes}


def code_list(notes):
    """Where the order or the number of the notes matters."""
    return [note.code for note in notes]
