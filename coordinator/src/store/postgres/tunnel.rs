//! TLS that trusts the chosen authorities and no others, as libpq does. The driver always adds
//! Mozilla's, so it speaks plainly to a socket in a private folder, and this carries that on.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;
use tokio::io::{AsyncReadExt, AsyncWriteExt, copy_bidirectional};
use tokio::net::{TcpStream, UnixListener};
use tokio_rustls::TlsConnector;
use tokio_rustls::rustls::client::danger::{
    HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier,
};
use tokio_rustls::rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use tokio_rustls::rustls::crypto::{
    WebPkiSupportedAlgorithms, verify_tls12_signature, verify_tls13_signature,
};
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use tokio_rustls::rustls::server::ParsedCertificate;
use tokio_rustls::rustls::{
    self, ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme,
};
use tokio_util::sync::{CancellationToken, DropGuard};

use super::servers::Server;
use super::tls::{Tls, Trust};

/// Postgres's `SSLRequest`: its length, and the code 80877103.
const REQUEST: [u8; 8] = [0, 0, 0, 8, 4, 210, 22, 47];

/// Takes one connection, which outlives it.
pub struct Tunnel {
    /// What the driver connects to.
    pub entrance: Server,
    _directory: TempDir,
    _stops_waiting: DropGuard,
}

impl Tunnel {
    pub async fn open(server: &Server, trust: &Trust) -> Result<Self> {
        let connector = TlsConnector::from(Arc::new(configure(&server.tls, trust)?));
        let address = server.address.map_or(server.host.clone(), |address| address.to_string());
        let mut far = TcpStream::connect((address, server.port)).await?;
        far.set_nodelay(true)?;
        far.write_all(&REQUEST).await?;
        ensure!(far.read_u8().await? == b'S', "the server offers no TLS, which sslmode asks for");
        let mut far = connector.connect(ServerName::try_from(server.host.clone())?, far).await?;

        let private = Permissions::from_mode(0o700);
        let directory = tempfile::Builder::new().permissions(private).tempdir()?;
        let socket = directory.path().join(format!(".s.PGSQL.{}", server.port));
        let listener = UnixListener::bind(socket).context("set TMPDIR to a shorter path")?;
        let dropped = CancellationToken::new();
        let _stops_waiting = dropped.clone().drop_guard();
        tokio::spawn(async move {
            if let Some(Ok((mut near, _))) = dropped.run_until_cancelled(listener.accept()).await {
                // The driver reports a broken connection.
                let _ = copy_bidirectional(&mut near, &mut far).await;
            }
        });
        let host = directory.path().display().to_string();
        let entrance = Server { host, address: None, port: server.port, tls: Tls::NONE };
        Ok(Self { entrance, _directory: directory, _stops_waiting })
    }
}

fn certificates(path: &Path) -> Result<Vec<CertificateDer<'static>>> {
    let read = CertificateDer::pem_file_iter(path).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    read.with_context(|| format!("cannot read the certificates in {}", path.display()))
}

fn configure(tls: &Tls, trust: &Trust) -> Result<ClientConfig> {
    #[allow(deprecated)]
    let provider = rustls::crypto::ring::default_provider();
    let listed = match &trust.root_file {
        Some(path) => certificates(path)?,
        None => rustls_native_certs::load_native_certs().certs,
    };
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(listed.clone());
    ensure!(!roots.is_empty(), "the file or store that sslrootcert stands for is empty");
    let (algorithms, checks_name) = (provider.signature_verification_algorithms, trust.checks_name);
    let builder = ClientConfig::builder_with_provider(provider.into())
        .with_safe_default_protocol_versions()?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(Verifier {
            listed,
            roots,
            algorithms,
            checks_name,
        }));
    let Some((certificate, key)) = &tls.identity else {
        return Ok(builder.with_no_client_auth());
    };
    let unreadable = || format!("cannot read the key {}; it must have no password", key.display());
    let key = PrivateKeyDer::from_pem_file(key).with_context(unreadable)?;
    Ok(builder.with_client_auth_cert(certificates(certificate)?, key)?)
}

#[derive(Debug)]
struct Verifier {
    listed: Vec<CertificateDer<'static>>,
    roots: RootCertStore,
    algorithms: WebPkiSupportedAlgorithms,
    checks_name: bool,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer,
        intermediates: &[CertificateDer],
        name: &ServerName,
        _: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        let (parsed, all) = (ParsedCertificate::try_from(certificate)?, self.algorithms.all);
        match verify_server_cert_signed_by_trust_anchor(
            &parsed,
            &self.roots,
            intermediates,
            now,
            all,
        ) {
            // OpenSSL marks a self-signed certificate as an authority. Its dates are checked first.
            Err(error)
                if self.listed.contains(certificate)
                    && error.to_string().contains("CaUsedAsEndEntity") => {}
            verdict => verdict?,
        }
        if self.checks_name {
            verify_server_name(&parsed, name)?;
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls13_signature(message, certificate, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
