"""A package a topic. Each fetches rows, hands them to estimation or a calculator, and declares its tables."""
