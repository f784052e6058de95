"""The only code that opens DuckDB; it runs the files under sql/."""
