//! The certificate that users trust, so that their browsers accept the HTTPS port.
//!
//! It is an authority of its own, because Firefox and phones can trust no other kind. It signs a
//! second certificate for each address that the port is reached at, so it never has to be made and
//! trusted again. It is barred from signing for any domain name but `localhost`.

use std::fs;
use std::io::{self, ErrorKind};
use std::net::IpAddr;
use std::path::{Path, PathBuf};

use chrono::{Datelike, Local, TimeDelta};
use rcgen::{
    BasicConstraints, CertificateParams, DnType, ExtendedKeyUsagePurpose, GeneralSubtree, IsCa,
    Issuer, KeyPair, KeyUsagePurpose, NameConstraints, SanType,
};
use rustls::pki_types::{CertificateDer, PrivateKeyDer};

use super::{StoreError, replace_file};
use crate::text::packed_hex;

const CERTIFICATE_FILE: &str = "certificate.pem";
const KEY_FILE: &str = "certificate.key";
const LOOPBACK_NAMES: [&str; 3] = ["localhost", "127.0.0.1", "::1"];
const AUTHORITY_DAYS: i64 = 20 * 365;
/// Browsers refuse a server's certificate that lasts more than 398 days.
const SERVER_DAYS: i64 = 390;

pub struct Authority {
    issuer: Issuer<'static, KeyPair>,
    path: PathBuf,
}

/// What a server shows to its clients, and the key that proves it is its own.
pub struct ServerCertificate {
    pub certificate: CertificateDer<'static>,
    pub key: PrivateKeyDer<'static>,
}

impl Authority {
    /// Reads the authority in this folder, or makes one there.
    pub fn open(folder: &Path) -> Result<Self, StoreError> {
        let (path, key_path) = (folder.join(CERTIFICATE_FILE), folder.join(KEY_FILE));
        fs::create_dir_all(folder).map_err(StoreError::io("make", folder))?;
        let stored_key = read_key(&key_path).map_err(StoreError::io("read", &key_path))?;
        let needs_certificate = stored_key.is_none() || !path.exists();
        let key = match stored_key {
            Some(key) => key,
            None => make_key(&key_path).map_err(StoreError::io("write", &key_path))?,
        };
        let make = || -> io::Result<CertificateParams> {
            let parameters = authority_parameters(&key).map_err(io::Error::other)?;
            if needs_certificate {
                let certificate = parameters.self_signed(&key).map_err(io::Error::other)?;
                replace_file(&path, |out| out.write_all(certificate.pem().as_bytes()))?;
            }
            Ok(parameters)
        };
        let parameters = make().map_err(StoreError::io("write", &path))?;
        let path = std::path::absolute(&path).unwrap_or(path);
        Ok(Self {
            issuer: Issuer::new(parameters, key),
            path,
        })
    }

    /// The file to trust.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Signs a certificate for this address and for loopback.
    pub fn issue(&self, address: IpAddr) -> Result<ServerCertificate, rcgen::Error> {
        let mut parameters = parameters_for("tillroll".into(), SERVER_DAYS)?;
        let name = SanType::IpAddress(address.to_canonical());
        if !parameters.subject_alt_names.contains(&name) {
            parameters.subject_alt_names.push(name);
        }
        parameters.is_ca = IsCa::ExplicitNoCa;
        parameters.key_usages = vec![KeyUsagePurpose::DigitalSignature];
        parameters.extended_key_usages = vec![ExtendedKeyUsagePurpose::ServerAuth];
        parameters.use_authority_key_identifier_extension = true;
        let key = KeyPair::generate()?;
        Ok(ServerCertificate {
            certificate: parameters.signed_by(&key, &self.issuer)?.der().clone(),
            key: PrivateKeyDer::Pkcs8(key.serialize_der().into()),
        })
    }
}

/// Returns `None` if the file is missing, or is empty because tillroll stopped while it was making the key.
fn read_key(path: &Path) -> io::Result<Option<KeyPair>> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        read => read?,
    };
    if bytes.is_empty() {
        return Ok(None);
    }
    let key = KeyPair::from_pem(&crate::text::file::decode(&bytes));
    let damaged = |_| io::Error::other("it is damaged; delete it, and trust the new certificate");
    key.map(Some).map_err(damaged)
}

fn make_key(path: &Path) -> io::Result<KeyPair> {
    let key = KeyPair::generate().map_err(io::Error::other)?;
    crate::os::create_private_file(path)?;
    fs::write(path, key.serialize_pem())?;
    Ok(key)
}

fn authority_parameters(key: &KeyPair) -> Result<CertificateParams, rcgen::Error> {
    // The name ends with the key's last four bytes, because browsers tell trusted authorities apart by name, and a user
    // may trust several of ours.
    let tag = packed_hex(key.public_key_raw().rchunks(4).next().unwrap_or_default());
    let mut parameters = parameters_for(format!("tillroll virtual printer {tag}"), AUTHORITY_DAYS)?;
    // A path length of 0 lets it sign servers' certificates, but no further authority.
    parameters.is_ca = IsCa::Ca(BasicConstraints::Constrained(0));
    parameters.key_usages = vec![KeyUsagePurpose::KeyCertSign, KeyUsagePurpose::CrlSign];
    parameters.name_constraints = Some(NameConstraints {
        permitted_subtrees: vec![GeneralSubtree::DnsName("localhost".into())],
        excluded_subtrees: Vec::new(),
    });
    Ok(parameters)
}

fn parameters_for(name: String, days: i64) -> Result<CertificateParams, rcgen::Error> {
    let today = Local::now().date_naive();
    let days_from_today = |days| {
        let date = today + TimeDelta::days(days);
        rcgen::date_time_ymd(date.year(), date.month() as u8, date.day() as u8)
    };
    let mut parameters = CertificateParams::new(LOOPBACK_NAMES.map(String::from))?;
    parameters.distinguished_name.push(DnType::CommonName, name);
    // The certificate is valid from two days ago, for a tablet whose clock is behind.
    parameters.not_before = days_from_today(-2);
    parameters.not_after = days_from_today(days);
    Ok(parameters)
}
