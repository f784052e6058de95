"""One disturbance of a network at its own operating point."""
