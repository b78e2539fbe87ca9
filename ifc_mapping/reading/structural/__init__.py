"""Reading an IFC structural analysis model: members, supports, actions and stored results."""
