"""Who is looking, and whether they may change the workspace."""

import ipaddress
from collections.abc import Mapping
from dataclasses import dataclass

from gridrel.model.settings.dashboard import DashboardSettings

_PROXY_HEADERS = {"forwarded", "via", "x-forwarded-for", "x-forwarded-host", "x-real-ip"}


@dataclass(frozen=True)
class Access:
    can_read: bool
    can_write: bool
    user: str | None = None


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.casefold() == "localhost"


def _as_utf8(value: str) -> str:
    """The server reads a header's bytes as Latin-1, but proxies send names in UTF-8."""
    try:
        return value.encode("latin-1").decode()
    except UnicodeError:
        return value


def decide(settings: DashboardSettings, host: str, headers: Mapping[str, str]) -> Access:
    """`host` is the address that the server listens on; `headers` are the browser's, or its proxy's."""
    sent = {name.casefold(): _as_utf8(value).strip() for name, value in headers.items()}
    user = sent.get(settings.user_header.casefold()) if settings.user_header else None
    if settings.user_header and not user:
        return Access(can_read=False, can_write=False)
    # A proxy on this machine makes a loopback server a shared one.
    is_local = is_loopback(host) and not user and not _PROXY_HEADERS & sent.keys()
    can_write = is_local if settings.allow_writes is None else settings.allow_writes
    if settings.writers is not None:
        can_write = can_write and (user or "").casefold() in {name.casefold() for name in settings.writers}
    return Access(can_read=True, can_write=can_write, user=user)
