"""Check a PDF's signatures on its raw bytes.

PDF libraries see only the part of an upload that the server's own signature is proven to cover. So a damaged file still
gets the right diagnosis, and a hostile one cannot mislead a parser.
"""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice

from asn1crypto import cms, core
from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.sign.general import extract_certificate_info, extract_signer_info
from pyhanko.sign.validation.generic_cms import validate_sig_integrity

BYTE_RANGE = re.compile(rb"/ByteRange\s{0,9}\[\s{0,9}0" + rb"\s{1,20}(\d{1,10})" * 3)
MOST_SIGNATURES = 8  # A sheet has three; this bounds the hashing that an upload can ask for.
LARGEST_ENVELOPE = 2**18


class Finding(Enum):
    INTACT = auto()  # This server signed these bytes.
    BROKEN = auto()
    FOREIGN = auto()  # Signed with another key, whose validity is not checked here.


@dataclass(frozen=True)
class Envelope:
    """One CMS signature, which covers the file up to `end` except for itself."""

    stated_at: int  # where its byte range stands
    end: int
    finding: Finding


def find_envelopes(pdf: bytes, chains: Sequence[Sequence[x509.Certificate]]) -> list[Envelope]:
    known = [[certificate.public_bytes(Encoding.DER) for certificate in chain] for chain in chains]
    envelopes = []
    for match in islice(BYTE_RANGE.finditer(pdf), MOST_SIGNATURES):
        gap_start, gap_end, rest = map(int, match.groups())
        end = gap_end + rest
        try:
            finding = _examine(pdf[gap_start:gap_end], pdf[:gap_start] + pdf[gap_end:end], known=known)
        except Exception:  # Damaged ASN.1 fails in many ways, and all of them mean the same.
            finding = Finding.BROKEN
        envelopes.append(Envelope(match.start(), end, finding))
    return envelopes


def _examine(gap: bytes, signed: bytes, *, known: list[list[bytes]]) -> Finding:
    if len(gap) > LARGEST_ENVELOPE or gap[:1] != b"<" or gap[-1:] != b">":
        return Finding.BROKEN
    container = cms.ContentInfo.load(bytes.fromhex(gap[1:-1].decode()))
    encoded = container.dump()
    signer = extract_signer_info(container["content"])
    certificate = extract_certificate_info(container["content"]).signer_cert
    if not any(_claims(signer, certificate, chain[0]) for chain in known):
        return Finding.FOREIGN
    carried = {choice.dump() for choice in container["content"]["certificates"]}
    intact = (
        any(certificate.dump() == chain[0] and carried == set(chain) for chain in known)
        and _signs(container, signed, "data")
        # No signature covers the gap that holds it, so every byte there must be accounted for.
        and gap[1:-1] == encoded.hex().upper().encode().ljust(len(gap) - 2, b"0")
        and _is_plain(container, certificate)
        and all(_stamps(attribute, signer) for attribute in signer["unsigned_attrs"] or ())
    )
    return Finding.INTACT if intact else Finding.BROKEN


def _claims(signer: cms.SignerInfo, certificate: Certificate, ours: bytes) -> bool:
    """Whether this was originally the server's signature. One changed byte cannot hide both the key and the digest."""
    return (
        Certificate.load(ours).public_key.dump() in certificate.dump()
        or hashlib.sha256(ours).digest() in signer["signed_attrs"].dump()
    )


def _signs(container: cms.ContentInfo, content: bytes, content_type: str) -> bool:
    signer = extract_signer_info(container["content"])
    digest = hashlib.new(signer["digest_algorithm"]["algorithm"].native, content).digest()
    certificate = extract_certificate_info(container["content"]).signer_cert
    return all(validate_sig_integrity(signer, certificate, content_type, digest))


def _is_plain(container: cms.ContentInfo, certificate: Certificate) -> bool:
    """Whether the envelope's unsigned parts are just as we write them."""
    signer = extract_signer_info(container["content"])
    digest = {"algorithm": "sha256"}
    algorithm = "sha256_rsa" if certificate.public_key.algorithm == "rsa" else "sha256_ecdsa"
    name = {"issuer": certificate.issuer, "serial_number": certificate.serial_number}
    expected_signer = {
        "version": "v1",
        "sid": cms.SignerIdentifier({"issuer_and_serial_number": name}),
        "digest_algorithm": digest,
        "signed_attrs": signer["signed_attrs"],
        "signature_algorithm": {"algorithm": algorithm},
        "signature": core.OctetString(signer["signature"].native),
        "unsigned_attrs": signer["unsigned_attrs"] or None,
    }
    expected = {
        "version": "v1",
        "digest_algorithms": [digest],
        "encap_content_info": {"content_type": "data"},
        "certificates": list(container["content"]["certificates"]),
        "signer_infos": [expected_signer],
    }
    rebuilt = cms.ContentInfo({"content_type": "signed_data", "content": expected})
    return bool(rebuilt.dump() == container.dump())


def _stamps(attribute: cms.CMSAttribute, signer: cms.SignerInfo) -> bool:
    """Whether an unsigned attribute is a sound RFC 3161 time stamp of this signature."""
    if attribute["type"].native != "signature_time_stamp_token":
        return False
    (token,) = attribute["values"]
    return is_time_stamp_of(token, hashlib.sha256(signer["signature"].native).digest())


def is_time_stamp_of(token: cms.ContentInfo, digest: bytes) -> bool:
    """Whether the token is intact and covers this digest. Trust in its authority is left to the PDF reader."""
    statement = token["content"]["encap_content_info"]["content"]
    stamped = statement.parsed["message_imprint"]["hashed_message"].native
    return stamped == digest and _signs(token, bytes(statement), "tst_info")
