"""Punching of slabs, bare and with FRP."""
