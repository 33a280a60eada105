"""The client for the configured RFC 3161 time-stamp server."""

import logging

from asn1crypto import cms
from django.conf import settings
from django.utils.translation import gettext as _
from pyhanko.sign.timestamps import HTTPTimeStamper, TimeStamper

from . import network
from .envelopes import is_time_stamp_of
from .errors import SheetError

logger = logging.getLogger(__name__)


class SiteTimeStamper(TimeStamper):
    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        refusal = SheetError(
            _("The time-stamp server did not return a valid time stamp, so nothing was signed. Try again.")
        )
        try:
            async with network.open_session() as session:
                client = HTTPTimeStamper(settings.TIMESTAMP_URL, timeout=network.TIMEOUT, session=session)
                token = await client.async_timestamp(message_digest, md_algorithm)
            sound = is_time_stamp_of(token, message_digest)
        except Exception as error:  # The network and ASN.1 fail in many ways, all alike to us.
            logger.error("No time stamp: %s", type(error.__cause__ or error).__name__)
            raise refusal from error
        if not sound:  # It would make a sheet that can never be verified.
            raise refusal
        return token
