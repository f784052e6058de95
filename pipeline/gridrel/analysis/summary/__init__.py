"""The headline figures, what needs attention, and what a monthly report compares."""
