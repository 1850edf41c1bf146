"""The forms of the rule editor. They pass on what was typed; the engine reads it, and names its faults."""
