"""Self weight and stated loads, as actions on a skeleton."""
