"""Who may read and who may write: the rule itself, and sign-in through a reverse proxy."""

import socket

import pytest

from gridrel.model.settings.dashboard import DashboardSettings
from gridrel_dashboard.access import decide
from gridrel_dashboard.launcher import server_options
from tests.dashboard.proxy import USER_HEADER, sign_in_proxy

LOG = "asset_id,type,start,end,capacity_mw\nG1,forced,2024-01-05 00:00,2024-01-06 00:00,100\n"
SIGN_IN = {"user_header": USER_HEADER}
OLENA = {"x-forwarded-user": "Olena"}


@pytest.mark.parametrize(
    ("settings", "host", "headers", "can_read", "can_write"),
    [
        ({}, "127.0.0.1", {}, True, True),
        ({}, "localhost", {}, True, True),
        ({}, "::1", {}, True, True),
        ({}, "0.0.0.0", {}, True, False),
        ({}, "control-room", {}, True, False),
        ({}, "127.0.0.1", {"X-Forwarded-For": "192.0.2.7"}, True, False),
        ({"allow_writes": True}, "0.0.0.0", {}, True, True),
        ({"allow_writes": False}, "127.0.0.1", {}, True, False),
        (SIGN_IN, "127.0.0.1", {}, False, False),
        (SIGN_IN, "127.0.0.1", {USER_HEADER: " "}, False, False),
        (SIGN_IN, "127.0.0.1", OLENA, True, False),
        (SIGN_IN | {"allow_writes": True}, "127.0.0.1", OLENA, True, True),
        (SIGN_IN | {"allow_writes": True, "writers": ["olena"]}, "127.0.0.1", OLENA, True, True),
        (SIGN_IN | {"allow_writes": True, "writers": ["taras"]}, "127.0.0.1", OLENA, True, False),
        (SIGN_IN | {"allow_writes": True, "writers": []}, "127.0.0.1", OLENA, True, False),
    ],
)
def test_the_rule(settings, host, headers, can_read, can_write):
    granted = decide(DashboardSettings(**settings), host, headers)
    assert (granted.can_read, granted.can_write) == (can_read, can_write)


def test_writers_without_sign_in_are_refused():
    with pytest.raises(ValueError, match="user_header"):
        DashboardSettings(writers=["olena"])


def test_the_server_is_told_to_stay_on_loopback_and_keep_quiet():
    options = server_options("127.0.0.1", 8501, DashboardSettings())
    assert options["server.address"] == "127.0.0.1" and "localhost" in options["server.allowedHosts"]
    assert options["browser.gatherUsageStats"] is False and options["server.headless"] is True


def test_a_busy_port_gets_a_plain_message(cli, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = cli("dashboard", "-w", tmp_path, "--port", taken.getsockname()[1])
    assert result.exit_code == 1 and "Choose another --port" in " ".join(result.stderr.split())


@pytest.mark.slow
def test_sign_in_through_a_reverse_proxy(make_workspace, serve, visit):
    settings = f'[dashboard]\nuser_header = "{USER_HEADER}"\nallow_writes = true\nwriters = ["olena"]'
    workspace = make_workspace(f'timezone = "UTC"\n{settings}', events=LOG)
    server = serve(workspace.path)
    direct = visit(server, "fleet")
    assert "Sign in first" in direct.text and "G1" not in direct.page.content()

    with sign_in_proxy(server.port, {"s1": "olena", "s2": "taras"}) as url:
        assert direct.page.goto(url).status == 403
        direct.requests.clear()

        def signed_in(session):
            return visit(
                url, "load", storage_state={"cookies": [{"name": "session", "value": session, "url": url}]}
            )

        writer = signed_in("s1")
        assert "Signed in as olena" in writer.page.get_by_test_id("stSidebar").inner_text()
        writer.page.locator("input[type=file]").wait_for(state="attached")
        assert "Undo load 1" in writer.go("quality").text

        reader = signed_in("s2")
        assert "read-only" in reader.text and reader.page.locator("input[type=file]").count() == 0
        assert "Undo load" not in reader.go("quality").text
        assert reader.go("fleet").figure("lost_mwh") == "2,400"

        before = (workspace.path / "warehouse.duckdb").read_bytes()
        reader.go("report").click(reader.page.get_by_role("button", name="Build the report"))
        assert b"2,400" in reader.download(reader.page.get_by_role("button", name="Download the web page"))
        assert list(workspace.path.glob("reports/*")) == []
        assert (workspace.path / "warehouse.duckdb").read_bytes() == before


@pytest.mark.parametrize("name", ["Олена Тих", "Ігор Р", "Zoë"])  # х and Р end in bytes that pass for spaces
def test_a_name_from_the_proxy_is_utf_8(name):
    settings = DashboardSettings(user_header=USER_HEADER, allow_writes=True, writers=[name])
    granted = decide(settings, "127.0.0.1", {USER_HEADER: name.encode().decode("latin-1")})
    assert (granted.user, granted.can_write) == (name, True)
