"""Linear finite elements: from a skeleton to displacements, forces and reactions."""
