"""The rule sets, and the machinery that applies them to beams and slabs."""
