"""The script that Streamlit runs for each showing of a page."""

import sys
from pathlib import Path

from gridrel_dashboard.frame import show_dashboard

show_dashboard(Path(sys.argv[1]), host=sys.argv[2])
