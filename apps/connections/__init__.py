"""A property's connection to the gas network, from the first enquiry to gas on, and imported installations."""
