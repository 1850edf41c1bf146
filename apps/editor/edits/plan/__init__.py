"""Edits that are made on a floor plan. They write routes, from which the figures follow as from typed ones."""
