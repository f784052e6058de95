import pytest

import gridrel


@pytest.fixture
def ask():
    """ask(folder, **options) gives the reserve table and, as one text, its notices."""

    def ask(folder, **options):
        notices = []
        return gridrel.Workspace(folder, on_notice=notices.append).reserve(**options), "\n".join(notices)

    return ask
