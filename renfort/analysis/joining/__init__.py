"""From the physical building to a skeleton: what touches what, and where their axes meet."""
