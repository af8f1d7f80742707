//! Clients that have no business here, and messages that no worker sends.

use std::fs;
use std::io::Read;
use std::net::TcpStream;
use std::os::unix::fs::PermissionsExt;

use gapcount::cluster::{TASK_FORMAT, Tally};
use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::probe::{Probe, count, hello};
use gapcount_cluster_tests::process::Signal;
use gapcount_cluster_tests::{PATIENCE, block_on};
use gapcount_proto::access::Access;
use gapcount_proto::client::open_channel;
use gapcount_proto::wire::{
    self, coordinator_client::CoordinatorClient, outcome::Kind, worker_message::Message,
};
use gapcount_proto::{MAX_MESSAGE_BYTES, PROTOCOL};
use tonic::Code;

use crate::{JOB, finish, sqlite};

on_both_stores!(a_worker_left_over_from_another_job_has_its_results_rejected);

#[test]
fn the_wrong_access_file_gets_nothing() {
    let (cluster, stranger) = (sqlite(), sqlite());
    let mut coordinator = cluster.start(JOB);
    let access = cluster.access();
    for secret in [
        "access.json",
        "identity.pem",
        "coordinator.lock",
        "gapcount.sqlite",
        "gapcount.sqlite-wal",
    ] {
        assert_eq!(
            fs::metadata(cluster.home.path().join(secret)).unwrap().permissions().mode() & 0o077,
            0
        );
    }
    let connect = format!("--connect {}", access.address().unwrap());
    let refused = |cause: &str| {
        let exit =
            stranger.worker("", &connect).wait().refusal(1, cause).refusal(1, "copy access.json");
        assert!(!exit.stderr.contains(&access.token));
    };
    stranger.start("--genus 5").end(Signal::TERM).unfinished();
    refused("its certificate is not the coordinator's");
    Access { token: "0".repeat(32), ..access.clone() }.write(&stranger.access_file()).unwrap();
    refused("refuses its token");
    fs::write(stranger.access_file(), format!("\"{}\"", access.token)).unwrap();
    refused("is not an access file");

    let refusals = block_on(async {
        let channel = open_channel(access.address().unwrap(), &access).await.unwrap();
        let mut client = CoordinatorClient::new(channel);
        let job = || wire::JobRequest { job: format!("{JOB} --algorithm halves") };
        [
            client.get_progress(wire::GetProgressRequest::default()).await.err(),
            client.submit(wire::SubmitRequest { jobs: vec![job().job], by: None }).await.err(),
            client.describe(wire::DescribeRequest {}).await.err(),
            client.copy_database(wire::CopyDatabaseRequest {}).await.err(),
            client.stop(job()).await.err(),
            client.delete(job()).await.err(),
            client.copy_job(job()).await.err(),
            client.import(tokio_stream::empty()).await.err(),
        ]
    });
    assert_eq!(refusals.map(|status| status.unwrap().code()), [Code::Unauthenticated; 8]);
    assert!(!coordinator.log().contains("worker joined"));
    assert!(!finish(&cluster, &mut coordinator).contains(&access.token));
}

#[test]
fn replacing_the_token_shuts_out_only_those_with_a_copy() {
    let (cluster, elsewhere) = (sqlite(), sqlite());
    let mut coordinator = cluster.start("--genus 40");
    fs::copy(cluster.access_file(), elsewhere.access_file()).unwrap();
    let (mut sharing, mut copying) = (cluster.worker("paced", ""), elsewhere.worker("paced", ""));
    cluster.wait_until("workers", |workers| workers == 2);
    cluster.run("replace-token").success();
    copying.wait().refusal(1, "refuses its token");
    sharing.wait_for_log("the token has been replaced");
    cluster.wait_until("workers", |workers| workers == 1);
    cluster.pace.release();
    assert!(coordinator.wait().success().ends_with("40 774614284\n"));
    sharing.wait().success();
}

fn a_worker_left_over_from_another_job_has_its_results_rejected(cluster: Cluster) {
    let mut coordinator = cluster.start("--genus 27");
    let mut old = block_on(Probe::join(&cluster.access(), hello())).unwrap();
    old.report(1, Vec::new());
    let outcome = count(&old.job(), &block_on(old.tickets())[0], None);
    let mut leftover = cluster.worker("paced", "");
    cluster.wait_for_results();
    coordinator.end(Signal::KILL);

    coordinator = cluster.start(JOB);
    let mut new = block_on(Probe::join(&cluster.access(), hello())).unwrap();
    new.welcome.run = old.welcome.run;
    let refusal = block_on(new.deliver(vec![outcome])).unwrap_err();
    assert!(refusal.message().contains("another job or database"), "{refusal}");
    let mut bound = cluster.worker("", "--job genus-27-algorithm-halves");
    bound.wait().refusal(1, "but the coordinator runs genus-26");
    leftover.wait_for_log("dropping them");
    finish(&cluster, &mut coordinator);
    leftover.wait().success();
}

#[test]
fn only_the_same_protocol_and_task_format_connect() {
    let cluster = sqlite();
    let _coordinator = cluster.start(JOB);
    let join = |hello| block_on(Probe::join(&cluster.access(), hello)).map(drop);
    let newer = || wire::Hello { build: "9.9.9".into(), ..hello() };
    join(newer()).unwrap();
    for (protocol, task_format) in [(PROTOCOL + 1, TASK_FORMAT), (PROTOCOL, TASK_FORMAT + 1)] {
        let refusal = join(wire::Hello { protocol, task_format, ..newer() }).unwrap_err();
        let theirs =
            format!("(release 9.9.9) has protocol {protocol} and task format {task_format}");
        let ours = format!("has protocol {PROTOCOL} and task format {TASK_FORMAT}");
        assert!(
            refusal.message().contains(&theirs) && refusal.message().contains(&ours),
            "{refusal}"
        );
    }
}

#[test]
fn impossible_messages_are_refused() {
    let cluster = sqlite();
    let mut coordinator = cluster.start(JOB);
    let join = |hello| block_on(Probe::join(&cluster.access(), hello));
    for bad in [
        wire::Hello { threads: 0, ..hello() },
        wire::Hello { threads: u32::MAX, ..hello() },
        wire::Hello { host: "a\nb".into(), ..hello() },
        wire::Hello { host: "h".repeat(1000), ..hello() },
    ] {
        assert_eq!(join(bad).map(drop).unwrap_err().code(), Code::InvalidArgument);
    }
    for bad in [None, Some(Message::Hello(hello()))] {
        let mut probe = join(hello()).unwrap();
        probe.send(bad);
        assert_eq!(block_on(probe.dismissal()).code(), Code::InvalidArgument);
    }

    type Spoil = fn(&mut wire::Counted);
    let spoils: [(Spoil, &str); 8] = [
        (|result| result.counted = None, "names no range"),
        (|result| result.counted.as_mut().unwrap().task = "start-end".into(), "reaches outside"),
        (|result| result.rest.extend(result.counted.clone()), "overlap"),
        (|result| result.counted.as_mut().unwrap().weight = f64::NAN, "weight"),
        (|result| result.tally.push(0xFF), "not a tally"),
        (|result| result.tally = tally_of([&[999, 999, 999][..]], 1), "cannot have"),
        // Two cells, since the ticket may have only one.
        (|result| result.tally = tally_of([&[9, 26, 14][..], &[9, 26, 15]], u128::MAX), "128 bits"),
        (|result| result.tally = vec![0; MAX_MESSAGE_BYTES], "too large"),
    ];
    for (spoil, cause) in spoils {
        let mut probe = join(hello()).unwrap();
        probe.report(1, Vec::new());
        let mut outcome = count(&probe.job(), &block_on(probe.tickets())[0], None);
        let Some(Kind::Counted(result)) = &mut outcome.kind else { unreachable!() };
        spoil(result);
        let refusal = block_on(probe.deliver(vec![outcome])).unwrap_err();
        assert!(refusal.message().contains(cause), "expected {cause}: {refusal}");
    }
    assert_eq!(cluster.progress().unwrap()["tasks_done"], 0);
    finish(&cluster, &mut coordinator);
}

fn tally_of<'a>(keys: impl IntoIterator<Item = &'a [i64]>, count: u128) -> Vec<u8> {
    let mut tally = Tally::default();
    keys.into_iter().for_each(|key| tally.try_add(key, count).unwrap());
    tally.to_bytes()
}

/// There are more of them than the coordinator has file descriptors.
#[test]
fn idle_connections_cannot_keep_workers_out() {
    let cluster = sqlite();
    let mut coordinator = cluster.start_with_file_limit(JOB, 128);
    let open = |_| TcpStream::connect(("127.0.0.1", cluster.port())).unwrap();
    let mut idle: Vec<TcpStream> = (0..300).map(open).collect();
    idle[0].set_read_timeout(Some(PATIENCE)).unwrap();
    assert_eq!(idle[0].read(&mut [0]).unwrap(), 0, "the oldest is closed");
    assert!(!finish(&cluster, &mut coordinator).contains("cannot accept"));
}

#[test]
fn a_command_of_another_protocol_may_only_ask_for_progress() {
    let cluster = sqlite();
    let (id, _coordinator) = (cluster.submit(JOB), cluster.serve(""));
    let access = cluster.access();
    let with_token = |mut request: tonic::Request<()>| {
        let token = format!("Bearer {}", access.token).parse().unwrap();
        request.metadata_mut().insert("authorization", token);
        Ok(request)
    };
    let refusals = block_on(async {
        let channel = open_channel(access.address().unwrap(), &access).await.unwrap();
        let mut client = CoordinatorClient::with_interceptor(channel, with_token);
        let progress = client.get_progress(wire::GetProgressRequest::default()).await.unwrap();
        let job = || wire::JobRequest { job: progress.get_ref().job.clone() };
        [
            client.list_jobs(wire::ListJobsRequest {}).await.err(),
            client.get_totals(wire::GetTotalsRequest { job: job().job }).await.err(),
            client.submit(wire::SubmitRequest { jobs: vec![job().job], by: None }).await.err(),
            client.stop(job()).await.err(),
            client.delete(job()).await.err(),
            client.copy_job(job()).await.err(),
            client.copy_database(wire::CopyDatabaseRequest {}).await.err(),
            client.import(tokio_stream::empty()).await.err(),
        ]
    });
    assert!(refusals.into_iter().all(|it| it.unwrap().message().contains("the same release")));
    assert_eq!(cluster.stages(), [(id, "running".to_owned())]);
}
