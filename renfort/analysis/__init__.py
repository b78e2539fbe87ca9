"""From a building and its loads to the internal forces of each member."""
