"""Making a problem smaller, and renumbering it."""
