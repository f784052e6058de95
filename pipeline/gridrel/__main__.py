"""`python -m gridrel`, for when the scripts folder is not on the PATH."""

from gridrel.cli.app import main

if __name__ == "__main__":
    main()
