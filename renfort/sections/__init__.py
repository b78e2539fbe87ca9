"""Plane-section mechanics on batches of sections. Laws and limits come from outside."""
