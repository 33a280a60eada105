"""A company's certificate authority, with its revocation and time-stamp services and a proxy, all on loopback."""

import ipaddress
import select
import socket
import ssl
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

from asn1crypto import tsp
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs12
from cryptography.x509 import ocsp
from cryptography.x509.oid import AuthorityInformationAccessOID, ExtendedKeyUsageOID
from pyhanko.keys import internal
from pyhanko.sign.timestamps import DummyTimeStamper

STAMPED_AT = datetime(2031, 5, 6, 7, 8, 9, tzinfo=UTC)
DAY = timedelta(days=1)
USAGES = (
    "digital_signature content_commitment key_encipherment data_encipherment key_agreement key_cert_sign crl_sign"
    " encipher_only decipher_only"
)


def key_usage(*allowed):
    return x509.KeyUsage(**{name: name in allowed for name in USAGES.split()})


@dataclass
class Holder:
    key: object
    certificate: x509.Certificate

    @property
    def asn1(self):
        return internal.translate_pyca_cryptography_cert_to_asn1(self.certificate)

    def bundle(self, path, issuers, password=b"s3cret"):
        chain = [each.certificate for each in issuers]
        protection = serialization.BestAvailableEncryption(password)
        path.write_bytes(pkcs12.serialize_key_and_certificates(None, self.key, self.certificate, chain, protection))
        return path


def certify(name, issuer=None, *extensions, key=None, days=(-400, 9000)):
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name.from_rfc4514_string(f"CN={name}")
    start, end = (datetime.now(UTC) + each * DAY for each in days)
    above = issuer.certificate.subject if issuer else subject
    builder = x509.CertificateBuilder(above, subject, key.public_key(), x509.random_serial_number(), start, end)
    for extension in extensions:
        builder = builder.add_extension(extension, critical=False)
    return Holder(key, builder.sign(issuer.key if issuer else key, hashes.SHA256()))


def certify_authority(name, issuer=None, *extensions):
    may_issue = (x509.BasicConstraints(ca=True, path_length=None), key_usage("key_cert_sign", "crl_sign"))
    return certify(name, issuer, *may_issue, *extensions)


def time_stamper(when=STAMPED_AT):
    purpose = x509.ExtendedKeyUsage([ExtendedKeyUsageOID.TIME_STAMPING])
    holder = certify("Dummy time-stamp authority", None, purpose, key=rsa.generate_private_key(65537, 2048))
    return DummyTimeStamper(holder.asn1, internal.translate_pyca_cryptography_key_to_asn1(holder.key), fixed_dt=when)


def revocation_list(issuer, revoked=()):
    now = datetime.now(UTC)
    builder = x509.CertificateRevocationListBuilder(issuer.certificate.subject, now - DAY, now + DAY)
    for holder in revoked:
        entry = x509.RevokedCertificateBuilder(holder.certificate.serial_number, now - DAY)
        builder = builder.add_revoked_certificate(entry.build())
    return builder.sign(issuer.key, hashes.SHA256()).public_bytes(Encoding.DER)


def status_response(holder, issuer, revoked=False):
    now = datetime.now(UTC)
    status, since = (ocsp.OCSPCertStatus.REVOKED, now - DAY) if revoked else (ocsp.OCSPCertStatus.GOOD, None)
    builder = ocsp.OCSPResponseBuilder().add_response(
        holder.certificate, issuer.certificate, hashes.SHA1(), status, now - DAY / 24, now + DAY, since, None
    )
    builder = builder.responder_id(ocsp.OCSPResponderEncoding.HASH, issuer.certificate)
    return builder.sign(issuer.key, hashes.SHA256()).public_bytes(Encoding.DER)


def listed_at(url):
    return x509.CRLDistributionPoints([x509.DistributionPoint([x509.UniformResourceIdentifier(url)], None, None, None)])


def answered_at(url):
    place = x509.UniformResourceIdentifier(url)
    return x509.AuthorityInformationAccess([x509.AccessDescription(AuthorityInformationAccessOID.OCSP, place)])


class Handler(BaseHTTPRequestHandler):
    def body(self):
        return self.rfile.read(int(self.headers.get("Content-Length", 0)))

    def answer(self, status, kind, content):
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *args):
        pass


class Services(Handler):
    """`server.routes` maps a path to a function from the request's body to status, type and content."""

    def do_POST(self):
        self.server.seen.append(self.path)
        self.answer(*self.server.routes[self.path](self.body()))

    def do_GET(self):
        self.do_POST()


class Proxy(Handler):
    """Whatever host is asked for, it connects to that port on loopback."""

    def do_POST(self):
        self.server.seen.append(f"{self.command} {self.path}")
        target = urlsplit(self.path)
        onward = HTTPConnection("127.0.0.1", target.port, timeout=10)
        onward.request(self.command, target.path, self.body())
        reply = onward.getresponse()
        self.answer(reply.status, reply.headers["Content-Type"], reply.read())
        onward.close()

    def do_GET(self):
        self.do_POST()

    def do_CONNECT(self):
        self.server.seen.append(f"CONNECT {self.path}")
        with socket.create_connection(("127.0.0.1", int(self.path.rpartition(":")[2])), 10) as onward:
            self.send_response(200)
            self.end_headers()
            other = {onward: self.connection, self.connection: onward}
            while (ready := select.select(list(other), [], [], 10)[0]) and (data := ready[0].recv(65536)):
                other[ready[0]].sendall(data)


@contextmanager
def serving(handler, tls=None):
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.routes, server.seen = {}, []
        server.url = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def tls_for_loopback(issuer, folder):
    name = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    holder = certify("Time-stamp server", issuer, name)
    key = holder.key.private_bytes(Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    (folder / "tls.pem").write_bytes(key + holder.certificate.public_bytes(Encoding.PEM))
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "tls.pem")
    return context


def stamping(stamper, fault=None):
    def route(body):
        request = tsp.TimeStampReq.load(body)
        if fault == "other digest":
            request["message_imprint"]["hashed_message"] = bytes(32)
        reply = b"nonsense" if fault == "nonsense" else stamper.request_tsa_response(request).dump()
        return 503 if fault == "unavailable" else 200, "application/timestamp-reply", reply

    return route
