"""Where the tests and the benchmarks find their files."""

import os
from pathlib import Path

ROOT = Path(__file__).parent.parent
PUBLIC_DATA = Path(os.environ.get("GRIDREL_TEST_DATA", ROOT.parent / "shared" / "data"))
