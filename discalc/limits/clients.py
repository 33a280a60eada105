"""Whom a request is counted against."""

import re
from ipaddress import IPv6Address, ip_address, ip_network

from django.conf import settings
from django.http import HttpRequest

_WITH_PORT = re.compile(r"\[(.+)\](?::\d+)?|([\d.]+):\d+")


def client_of(request: HttpRequest) -> str:
    """The account if there is one, so that colleagues behind one IP address each have their own limit."""
    return f"account {request.user.pk}" if request.user.is_authenticated else address_of(request)


def address_of(request: HttpRequest) -> str:
    """Each proxy appends the IP address that it saw. Earlier entries come from the client, and cannot be trusted."""
    peer = str(request.META.get("REMOTE_ADDR", ""))
    forwarded = request.headers.get("X-Forwarded-For", "").split(",")
    seen = forwarded[-settings.PROXIES] if 0 < settings.PROXIES <= len(forwarded) else peer
    return _subscriber(seen.strip()) or peer


def _subscriber(text: str) -> str:
    """An IPv6 subscriber has a whole /64 to choose from.

    >>> [_subscriber(text) for text in ("192.0.2.7:4711", "::ffff:192.0.2.7", "[2001:db8::1]:443", "unknown")]
    ['192.0.2.7', '192.0.2.7', '2001:db8::/64', '']
    """
    if match := _WITH_PORT.fullmatch(text):
        text = match[1] or match[2]
    try:
        address = ip_address(text)
    except ValueError:
        return ""
    if isinstance(address, IPv6Address):
        return str(address.ipv4_mapped or ip_network((address.packed, 64), strict=False))
    return str(address)
