"""The `gridrel` command, and `python -m gridrel` for when the scripts folder is not on the PATH."""

import sys


def main() -> None:
    try:
        from gridrel.cli import app
    except KeyboardInterrupt:
        sys.exit(130)
    app.main()


if __name__ == "__main__":
    main()
