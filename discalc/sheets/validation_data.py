"""What a reader will need to validate a company's certificate, long after its authority has gone."""

import asyncio
import logging
import ssl
import time
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from functools import lru_cache
from itertools import product

from asn1crypto.crl import CertificateList
from asn1crypto.ocsp import OCSPResponse
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from django.utils.translation import gettext as _
from pyhanko_certvalidator import CertificateValidator, ValidationContext
from pyhanko_certvalidator.errors import CRLValidationError, OCSPValidationError, PathBuildingError, RevokedError
from pyhanko_certvalidator.fetchers.aiohttp_fetchers import AIOHttpFetcherBackend
from pyhanko_certvalidator.path import ValidationPath
from pyhanko_certvalidator.revinfo.validate_crl import verify_crl
from pyhanko_certvalidator.revinfo.validate_ocsp import verify_ocsp_response

from . import network
from .keys import Identity, unusable

KEPT_FOR = 600  # seconds: a project's hundred sheets ask once, and wait once for a server that is down
ROOM_FOR_LISTS = 4 * 2**20  # Each of three signatures may bring its own, and a sheet must stay small enough to verify.
CLOCK_SKEW = timedelta(minutes=5)

logger = logging.getLogger(__name__)


@dataclass
class ValidationData:
    certificates: list[Certificate]
    responses: list[OCSPResponse] = field(default_factory=list)
    lists: list[CertificateList] = field(default_factory=list)
    revoked: bool = False


def as_asn1(certificate: x509.Certificate) -> Certificate:
    return Certificate.load(certificate.public_bytes(Encoding.DER))


def validation_data(identity: Identity) -> ValidationData:
    """The chain, and whatever its authorities answer in time. Raises `SheetError` if they have revoked it."""
    data = _recent((identity.certificate, *identity.chain), int(time.monotonic() // KEPT_FOR))
    if data.revoked:
        raise unusable(_("its certificate has been revoked"))
    return data


@lru_cache(maxsize=1)
def _recent(chain: tuple[x509.Certificate, ...], _period: int) -> ValidationData:
    data = ValidationData([as_asn1(certificate) for certificate in chain])
    if any(map(_has_a_status, data.certificates)):
        try:
            path = asyncio.run(_ask_authorities(data))
            if names := asyncio.run(_without_status(data, path)):
                logger.error(
                    "Signing without revocation data for %s. Its authority gave none that fit, or the certificate"
                    " of that authority is not in DISCALC_SIGNING_PKCS12.",
                    "; ".join(names),
                )
        except RevokedError:
            data.revoked = True
        except Exception as error:  # A signature without these data is still valid, and a recipient can add them.
            logger.error("The signing certificate was not validated: %s", type(error).__name__)
    return data


async def _ask_authorities(data: ValidationData) -> ValidationPath | None:
    leaf, *issuers = data.certificates
    path = None
    async with network.open_session() as session, asyncio.timeout(3 * network.TIMEOUT):
        fetchers = AIOHttpFetcherBackend(session, per_request_timeout=network.TIMEOUT).get_fetchers()
        system = map(Certificate.load, ssl.create_default_context().get_ca_certs(binary_form=True))
        # Up to a root, from the file or the system. Failing that, as far as the file goes.
        for anchors in ([*(each for each in issuers if each.self_issued), *system], issuers):
            context = ValidationContext(
                trust_roots=anchors,
                other_certs=issuers,
                allow_fetching=True,
                fetchers=fetchers,
                revocation_mode="soft-fail",
                time_tolerance=CLOCK_SKEW,
            )
            with suppress(PathBuildingError):
                path = await CertificateValidator(leaf, validation_context=context).async_validate_path()
                data.certificates += path
                break
        data.responses = [each for each in context.ocsps if each["response_status"].native == "successful"]
        if sum(len(each.dump()) for each in context.crls) <= ROOM_FOR_LISTS:
            data.lists = list(context.crls)
    return path


def _has_a_status(certificate: Certificate) -> bool:
    return bool(certificate.ocsp_urls or certificate.crl_distribution_points)


async def _without_status(data: ValidationData, path: ValidationPath | None) -> list[str]:
    """The names of the certificates that point to a revocation status which these data do not give."""
    covered = set()
    if path:
        offline = ValidationContext(
            trust_roots=[path.trust_anchor],
            other_certs=data.certificates,
            ocsps=data.responses,
            crls=data.lists,
            time_tolerance=CLOCK_SKEW,
        )
        issued = list(path.iter_certs(include_root=False))
        for (depth, certificate), check in product(enumerate(issued), (verify_ocsp_response, verify_crl)):
            with suppress(CRLValidationError, OCSPValidationError):
                await check(certificate, ValidationPath(path.trust_anchor, issued[:depth], certificate), offline)
                covered.add(certificate.sha256)
    chain = {each.sha256: each for each in data.certificates if _has_a_status(each) and not each.self_issued}
    return [each.subject.human_friendly for digest, each in chain.items() if digest not in covered]
