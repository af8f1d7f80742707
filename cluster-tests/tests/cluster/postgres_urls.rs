//! A URL that works in `psql` works here with the same security, or is refused by name.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use gapcount_cluster_tests::block_on;
use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::postgres::{free_port, url_at};
use gapcount_cluster_tests::process::{Exit, Process};
use rcgen::{BasicConstraints, CertificateParams, DnType, IsCa, KeyPair, date_time_ymd};
use tokio::io::{AsyncReadExt, AsyncWriteExt, copy_bidirectional};
use tokio::net::{TcpListener, TcpStream};

use crate::{postgres, sqlite};

/// Shell commands that enter the state directory and make it the home directory.
fn setup(variables: &str, url: &str) -> String {
    format!("cd \"$GAPCOUNT_HOME\"; export HOME=\"$PWD\" DATABASE_URL='{url}' {variables}")
}

fn count(cluster: &Cluster, url: &str) -> Exit {
    cluster.spawn_after(&setup("", url), "--genus 5 --local --threads 1").wait()
}

/// Logs in with gapcount and with `psql`, which must agree.
struct Comparison {
    cluster: Cluster,
    port: u16,
    /// Before this release of Postgres, `psql` is not asked. Release 15 is the first to read HOME.
    psql_since: i64,
}

impl Comparison {
    fn new() -> Option<Self> {
        let cluster = postgres()?;
        cluster.submit("--genus 5");
        Some(Self { port: cluster.postgres.as_ref()?.port, cluster, psql_since: 15 })
    }

    fn url(&self, host: &str, query: &str) -> String {
        format!("postgres://gapcount@{host}:{}/postgres?{query}", self.port)
    }

    fn write(&self, name: &str, mode: u32, text: &str) {
        let path = self.cluster.home.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
    }

    fn restart_with(&mut self, files: &[(&str, &str)]) {
        self.cluster.postgres.as_mut().unwrap().restart_with(files);
    }

    fn serve(&mut self, [certificate, key]: &[String; 2]) {
        let settings = ("postgresql.auto.conf", "ssl = on");
        self.restart_with(&[settings, ("server.crt", certificate), ("server.key", key)]);
    }

    fn gapcount(&self, variables: &str, url: &str) -> Exit {
        self.cluster.run_after(&setup(variables, url), "jobs")
    }

    #[track_caller]
    fn both(&self, variables: &str, url: &str) -> Exit {
        let (ours, server) =
            (self.gapcount(variables, url), self.cluster.postgres.as_ref().unwrap());
        let version = fs::read_to_string(server.folder().join("data/PG_VERSION")).unwrap();
        if version.trim().parse().is_ok_and(|version: i64| version >= self.psql_since) {
            let mut shell = Command::new("/bin/sh");
            shell.env_clear().env("GAPCOUNT_HOME", self.cluster.home.path()).arg("-c");
            shell.arg(format!("{}; \"$0\" -w -c '' \"$DATABASE_URL\"", setup(variables, url)));
            let psql = Process::spawn(shell.arg(server.program("psql"))).wait();
            assert_eq!(
                ours.code == Some(0),
                psql.code == Some(0),
                "{ours:#?}, but psql: {psql:#?}"
            );
        }
        ours
    }
}

#[test]
fn sockets_lists_of_hosts_and_a_roles_limits() {
    let Some(cluster) = postgres() else { return };
    let server = cluster.postgres.as_ref().unwrap();
    let (folder, port) = (server.folder().to_str().unwrap(), server.port);
    cluster.sql("CREATE ROLE guest LOGIN");
    count(&cluster, &format!("postgres://guest@127.0.0.1:{port}/postgres"))
        .refusal(1, "must own the database or a schema");

    // Each result now takes longer to store than the role allows.
    count(&cluster, &server.url()).success();
    cluster.sql(
        "CREATE FUNCTION nap() RETURNS trigger LANGUAGE plpgsql AS
             $$ BEGIN PERFORM pg_sleep(0.6); RETURN NULL; END $$;
         CREATE TRIGGER nap AFTER INSERT ON jobs EXECUTE FUNCTION nap();
         ALTER ROLE gapcount SET statement_timeout = 500",
    );
    cluster.spawn("--genus 4 --local --threads 1").wait().success();

    for url in [
        format!("postgres://gapcount@/postgres?host={folder}&port={port}"),
        format!("postgresql://gapcount@{}:{port}/postgres", folder.replace('/', "%2F")),
        format!(
            "postgres://gapcount@127.0.0.1:{},127.0.0.1:{port}/postgres?target_session_attrs=primary",
            free_port()
        ),
    ] {
        assert!(count(&cluster, &url).success().ends_with("5 12\n"));
    }
}

#[test]
fn a_demand_that_cannot_be_met_is_refused_by_name() {
    let cluster = sqlite();
    let run = |variables: &str, query: &str| {
        let url = format!("{}?{query}", url_at(free_port()));
        cluster.run_after(&setup(variables, &url), "jobs")
    };
    for (name, variable, value) in [
        ("sslcrl", "PGSSLCRL", "revoked.pem"),
        ("sslcrldir", "PGSSLCRLDIR", "revoked"),
        ("service", "PGSERVICE", "runs"),
        ("require_auth", "PGREQUIREAUTH", "scram-sha-256"),
        ("requirepeer", "PGREQUIREPEER", "postgres"),
        ("channel_binding", "PGCHANNELBINDING", "require"),
        ("gssencmode", "PGGSSENCMODE", "require"),
        ("sslcertmode", "PGSSLCERTMODE", "disable"),
        ("sslcertmode", "PGSSLCERTMODE", "require"),
        ("sslnegotiation", "PGSSLNEGOTIATION", "direct"),
        ("sslsni", "PGSSLSNI", "0"),
        ("sslmode", "PGSSLMODE", "verify_full"),
        ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION", "TLSv1.3"),
        ("ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION", "TLSv1.2"),
        ("min_protocol_version", "PGMINPROTOCOLVERSION", "3.2"),
        ("target_session_attrs", "PGTARGETSESSIONATTRS", "standby"),
    ] {
        run(&format!("{variable}={value}"), "").refusal(2, variable);
        run("", &format!("{name}={value}")).refusal(2, name);
    }
    for name in ["sslpassword", "oauth_issuer", "scram_client_key", "replication", "ssl-mode"] {
        run("", &format!("{name}=1")).refusal(2, name);
    }
    run("PGSSLMODE=verify-full", "sslmode=").refusal(2, "sslmode");
    run("PGCONNECT_TIMEOUT=soon", "").refusal(2, "connect_timeout");
}

#[test]
fn every_spelling_of_a_demand_for_tls_is_honoured() {
    let Some(test) = Comparison::new() else { return };
    for (variables, query) in [
        ("PGREQUIRESSL=1", ""),
        ("PGSSLMODE=require", ""),
        ("PGSSLMODE=disable", "requiressl=1"),
        ("", "ssl=true"),
    ] {
        test.both(variables, &test.url("127.0.0.1", query)).refusal(1, "TLS");
    }
    for (variables, query) in [
        ("PGREQUIRESSL=0", ""),
        ("PGREQUIRESSL=1 PGSSLMODE=prefer", ""),
        ("PGREQUIRESSL=1", "sslmode=disable"),
        ("PGSSLCRL=revoked.pem", "sslcrl="),
    ] {
        test.both(variables, &test.url("127.0.0.1", query)).success();
    }
    let folder = test.cluster.postgres.as_ref().unwrap().folder().display();
    test.both("PGSSLMODE=verify-ca", &test.url("", &format!("host={folder}"))).success();
}

#[test]
fn passwords_are_found_where_psql_finds_them() {
    let Some(mut test) = Comparison::new() else { return };
    test.cluster.sql("CREATE DATABASE gapcount");
    test.cluster.sql(r"ALTER ROLE gapcount PASSWORD 'a:b\c +'");
    let (port, password) = (test.port, r"a\:b\\c +");
    let (tcp, no_database) =
        (test.url("127.0.0.1", ""), format!("postgres://gapcount@127.0.0.1:{port}"));
    count(&test.cluster, &no_database).success();
    let folder = test.cluster.postgres.as_ref().unwrap().folder().display().to_string();
    let socket = test.url("", &format!("host={folder}"));
    let rules = "local all all scram-sha-256\nhost all all 127.0.0.1/32 scram-sha-256";
    test.restart_with(&[("pg_hba.conf", rules)]);

    test.both("", &tcp).refusal(1, "there is no ~/.pgpass");
    test.both(r"PGPASSWORD='a:b\c +'", &tcp).success();
    test.both("PGPASSWORD=wrong", &format!("{tcp}password=a:b%5Cc%20+")).success();
    for (line, url) in [
        (format!("127.0.0.1:{port}:postgres:gapcount"), &tcp),
        (format!("127.0.0.1:{port}:gapcount:gapcount"), &no_database),
        (format!("{folder}:{port}:*:*"), &socket),
        ("db.invalid:*:*:*".into(), &test.url("db.invalid", "hostaddr=127.0.0.1")),
    ] {
        let text = format!("# Runs\r\n*:*:*:other:wrong\r\n{line}:{password}\r\n*:*:*:*:wrong\r\n");
        test.write(".pgpass", 0o600, &text);
        test.both("", url).success();
        test.both("PGPASSWORD= PGPASSFILE=", url).success();
    }

    test.write(".pgpass", 0o600, &format!("localhost:*:*:*:{password}"));
    test.both("", &socket)
        .refusal(1, &format!("has no line for {folder}:{port}:postgres:gapcount"));
    test.write(".pgpass", 0o644, &format!("*:*:*:*:{password}"));
    test.both("", &tcp).refusal(1, "chmod 600");
    test.write(".pgpass", 0o600, &format!("*:*:*:*:{password}"));
    test.both("PGPASSFILE=other", &tcp).refusal(1, "other cannot be read");
    test.write("other", 0o600, &format!("*:*:*:*:{password}"));
    test.both("PGPASSFILE=missing", &format!("{tcp}passfile=other")).success();

    // A server that is down must not hide why another refused.
    let two =
        format!("postgres://gapcount:wrong@127.0.0.1:{port},127.0.0.1:{}/postgres", free_port());
    test.both("", &two).refusal(1, "password authentication failed");
}

/// Self-signed and marked as an authority, as `openssl req -x509` makes one. Gives its key too.
fn certificate(last_year: i32) -> [String; 2] {
    let mut parameters = CertificateParams::new(["localhost".to_owned()]).unwrap();
    parameters.distinguished_name.push(DnType::CommonName, "gapcount");
    parameters.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    parameters.not_after = date_time_ymd(last_year, 1, 1);
    let key = KeyPair::generate().unwrap();
    [parameters.self_signed(&key).unwrap().pem(), key.serialize_pem()]
}

#[test]
fn only_the_named_authority_is_trusted() {
    let Some(mut test) = Comparison::new() else { return };
    let (own, other, expired) = (certificate(3000), certificate(3000), certificate(2001));
    let [require, verify_ca, verify_full] = ["require", "verify-ca", "verify-full"]
        .map(|mode| test.url("localhost", &format!("sslmode={mode}")));
    test.serve(&own);
    test.both("", &require).success();
    test.both("", &verify_full).refusal(1, "not trusted");
    test.both("", &verify_ca).refusal(2, "sslrootcert");
    test.both("PGSSLROOTCERT=missing.crt", &verify_ca).refusal(1, "No such file");
    test.gapcount("PGSSLROOTCERT=missing.crt", &require).refusal(1, "No such file");

    test.write(".postgresql/root.crt", 0o644, &other[0]);
    test.both("", &require).refusal(1, "not trusted");
    test.write(".postgresql/root.crt", 0o644, &own[0]);
    assert!(count(&test.cluster, &verify_full).success().ends_with("5 12\n"));
    test.both("PGSSLROOTCERT=", &verify_full).success();
    test.both("", &test.url("127.0.0.1", "sslmode=verify-ca")).success();
    test.both("", &test.url("127.0.0.1", "sslmode=verify-full")).refusal(1, "subjectAltName");

    test.write(".postgresql/root.crt", 0o644, &expired[0]);
    test.serve(&expired);
    test.both("", &verify_ca).refusal(1, "expired");
    test.write(".postgresql/root.crl", 0o644, "");
    test.gapcount("", &verify_ca).refusal(2, "root.crl");
}

#[test]
fn the_systems_authorities_are_trusted_on_request() {
    let Some(mut test) = Comparison::new() else { return };
    let (own, other) = (certificate(3000), certificate(3000));
    test.psql_since = 16;
    test.serve(&own);
    test.write("own.crt", 0o644, &own[0]);
    test.write("other.crt", 0o644, &other[0]);
    let system = |store| format!("PGSSLROOTCERT=system SSL_CERT_FILE={store}.crt");
    test.both(&system("own"), &test.url("localhost", "")).success();
    test.both("SSL_CERT_FILE=own.crt", &test.url("localhost", "sslrootcert=system")).success();
    test.both(&system("other"), &test.url("localhost", "")).refusal(1, "not trusted");
    test.both(&system("own"), &test.url("127.0.0.1", "")).refusal(1, "subjectAltName");
    test.both(&system("own"), &test.url("localhost", "sslmode=require")).refusal(2, "verify-full");
}

#[test]
fn a_certificate_logs_in_if_its_key_is_private() {
    let Some(mut test) = Comparison::new() else { return };
    let (server, client) = (certificate(3000), certificate(3000));
    test.serve(&server);
    test.restart_with(&[
        ("postgresql.auto.conf", "ssl = on\nssl_ca_file = 'clients.crt'"),
        ("clients.crt", &client[0]),
        ("pg_hba.conf", "hostssl all all 127.0.0.1/32 cert"),
    ]);
    test.write("server.crt", 0o644, &server[0]);
    let urls = ["sslmode=require", "sslmode=verify-full&sslrootcert=server.crt"]
        .map(|query| test.url("localhost", query));
    test.both("", &urls[0]).refusal(1, "certificate");
    test.write(".postgresql/postgresql.crt", 0o644, &client[0]);
    test.both("", &urls[0]).refusal(2, "sslkey");
    for url in &urls {
        test.write(".postgresql/postgresql.key", 0o644, &client[1]);
        test.both("", url).refusal(2, "chmod 600");
        test.write(".postgresql/postgresql.key", 0o600, &client[1]);
        test.both("", url).success();
    }
}

/// Stands in for PgBouncer, for one client. That refuses the login setting `extra_float_digits`,
/// unless it is set up to drop it. Gives its port.
fn pooler(server_port: u16, drops_setting: bool) -> u16 {
    let listener = block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
    let port = listener.local_addr().unwrap().port();
    let serve = async move {
        let (mut client, _) = listener.accept().await?;
        let length = client.read_u32().await?;
        let mut login = vec![0; length as usize - 4];
        client.read_exact(&mut login).await?;
        if !drops_setting {
            let fields = b"SERROR\0C08P01\0Munsupported startup parameter: extra_float_digits\0\0";
            let length = (fields.len() as u32 + 4).to_be_bytes();
            return client.write_all(&[b"E", &length[..], fields].concat()).await;
        }
        let login =
            String::from_utf8_lossy(&login).replace("extra_float_digits", "pooler.passed_over");
        let mut server = TcpStream::connect(("127.0.0.1", server_port)).await?;
        server.write_all(&[&length.to_be_bytes(), login.as_bytes()].concat()).await?;
        copy_bidirectional(&mut client, &mut server).await.map(drop)
    };
    block_on(async { drop(tokio::spawn(serve)) });
    port
}

#[test]
fn a_pooler_is_refused() {
    let Some(cluster) = postgres() else { return };
    for drops_setting in [false, true] {
        let port = pooler(cluster.postgres.as_ref().unwrap().port, drops_setting);
        count(&cluster, &format!("{}?sslmode=disable", url_at(port)))
            .refusal(1, "a direct connection");
    }
}
