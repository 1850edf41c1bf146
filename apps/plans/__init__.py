"""Floor plans: reading the architect's files, keeping them, and the sheets that show the pipes on them."""
