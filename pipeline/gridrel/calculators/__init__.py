"""Pure functions from rates and hours to answers: no files, no database."""
