"""EN 1992-1-1:2004: its clauses, and the checks that other rule sets build on."""
