"""The chimney calculation, and flue gas readings."""
