"""How to reach a cluster. Unlike `cluster`, this can be imported without Dask."""

import ssl
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from streamgen.errors import InputError

_MAX_BYTES = 4 * 10**6


@dataclass(frozen=True, slots=True)
class ClusterOptions:
    address: str
    ca_file: Path | None = None
    cert: Path | None = None
    key: Path | None = None

    def check(self) -> None:
        """Refuse what cannot work, without connecting."""
        if not find_spec("distributed"):
            raise InputError("--scheduler needs Dask: pip install 'streamgen[cluster]'")
        if (self.ca_file or self.cert or self.key) and not self.address.startswith("tls://"):
            raise InputError("--scheduler: with the --tls flags, the address starts with tls://")
        for flag, file in (("ca-file", self.ca_file), ("cert", self.cert), ("key", self.key)):
            # OpenSSL would read a device for ever.
            if file and file.exists() and not (file.is_file() and file.stat().st_size < _MAX_BYTES):
                raise InputError(f"--tls-{flag}: {file} is not a PEM file of under 4 MB")
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        try:
            if self.ca_file:
                context.load_verify_locations(self.ca_file)
        except OSError as error:
            raise InputError(f"--tls-ca-file: cannot use {self.ca_file}: {error}") from None
        try:
            if self.cert:
                context.load_cert_chain(self.cert, self.key, password="")
        except OSError as error:
            raise InputError(
                f"--tls-cert, --tls-key: cannot use {self.cert} and {self.key or 'no key file'} "
                f"as a PEM certificate and its unencrypted key: {error}"
            ) from None
