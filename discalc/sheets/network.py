"""How signing reaches time-stamp and revocation servers."""

import ssl

import aiohttp

TIMEOUT = 10  # seconds


def open_session() -> aiohttp.ClientSession:
    """Follows `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`, and trusts the authorities that the system does."""
    return aiohttp.ClientSession(trust_env=True, connector=aiohttp.TCPConnector(ssl=ssl.create_default_context()))
