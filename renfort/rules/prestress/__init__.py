"""Prestress: tendons in the member, and laminates that are tensioned as they are bonded."""
