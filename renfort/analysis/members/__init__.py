"""From a solved skeleton to the members that are checked."""
