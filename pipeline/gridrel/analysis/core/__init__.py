"""What every topic is built from: the context, questions, tables and their common columns."""
