"""The length of a year."""

# Of every rate, mission and horizon that is stated per year.
HOURS_PER_YEAR = 8760
# Of an age, which runs between two dates and so has its leap days.
DAYS_PER_YEAR = 365.25
