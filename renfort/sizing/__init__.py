"""The search for the cheapest FRP that passes every check."""
