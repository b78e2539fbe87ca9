"""The stages of an assessment, the store between them, and the run that needs no server."""
