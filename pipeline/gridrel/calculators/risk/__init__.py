"""The risk of a system accident: condition, hidden failures of automation, and the study."""
