//! `worker --check`: each step from this node to the coordinator, up to the first that fails.

use std::io::{self, Write};
use std::net::SocketAddr;

use anyhow::{Context, Result, anyhow, bail};
use gapcount::Count;
use gapcount::cluster::Job;
use gapcount_program::describe;
use gapcount_proto::access::{Access, HOW_TO_GET_ACCESS};
use gapcount_proto::client::{CONNECT_TIMEOUT, Client, ConnectError, connect, look_up, root_cause};
use gapcount_proto::wire;
use tokio::net::TcpStream;
use tokio::time::timeout;
use tonic::Code;

use crate::reconnect::read_access;
use crate::settings::Settings;
use crate::stream::{End, Greeting, greet, hello};
use crate::threads::self_test;
use crate::workload::job_of;

/// What a step gives the next, and what to say of it.
type Step<T> = Result<(T, String)>;

pub async fn check(settings: &Settings) -> Result<()> {
    let access = tell("access file", access(settings))?;
    let address = tell("address", address(settings, &access))?;
    let sockets = tell("name lookup", sockets(&address).await)?;
    tell("connection", connection(&sockets).await)?;
    let client = tell("certificate", certificate(&address, &access).await)?;
    tell("token", token(client.clone()).await)?;
    let job = tell("welcome", welcome(client, settings).await)?;
    let passed = format!("the {} kernel passes, for {} threads", settings.simd, settings.threads);
    tell("self-test", self_test(&job, settings.simd).map(|()| ((), passed)))
}

fn tell<T>(name: &str, step: Step<T>) -> Result<T> {
    match step {
        Ok((value, news)) => {
            Ok(writeln!(io::stdout(), "ok      {name:12} {news}").map(|()| value)?)
        }
        Err(error) => {
            let _ = writeln!(io::stdout(), "FAILED  {name}");
            bail!("the step \"{name}\" fails: {}", describe(&error))
        }
    }
}

fn access(settings: &Settings) -> Step<Access> {
    let path = settings.access_file.display().to_string();
    let missing = || format!("there is no {path}; start a coordinator, or {HOW_TO_GET_ACCESS}");
    Ok((read_access(settings)?.with_context(missing)?, path))
}

fn address(settings: &Settings, access: &Access) -> Step<String> {
    let address = settings.address.as_deref().or(access.address()).context(
        "the access file says that no coordinator runs; start one, or give --connect HOST:PORT",
    )?;
    let source = if settings.address.is_some() { "--connect" } else { "the access file" };
    Ok((address.to_owned(), format!("{address}, from {source}")))
}

async fn sockets(address: &str) -> Step<Vec<SocketAddr>> {
    let sockets = look_up(address).await.map_err(|cause| {
        anyhow!(
            "{address}: {cause}; give --connect a name that this node knows, or the coordinator \
             --advertise"
        )
    })?;
    let found = sockets.iter().map(|socket| socket.ip().to_string()).collect::<Vec<_>>();
    Ok((sockets, found.join(", ")))
}

async fn connection(sockets: &[SocketAddr]) -> Step<()> {
    let mut causes = Vec::new();
    for socket in sockets {
        match timeout(CONNECT_TIMEOUT, TcpStream::connect(socket)).await {
            Ok(Ok(_)) => return Ok(((), format!("{socket} takes connections"))),
            Ok(Err(cause)) => causes.push(format!("{socket}: {cause}")),
            Err(_) => causes.push(format!("{socket}: no answer")),
        }
    }
    bail!(
        "{}; see that the coordinator runs, that its --listen is an address that this node can \
         reach, and that no firewall closes the port",
        causes.join(", ")
    )
}

async fn certificate(address: &str, access: &Access) -> Step<Client> {
    match connect(address, access).await {
        Ok(client) => Ok((client, "TLS, with the certificate of the access file".to_owned())),
        Err(cause @ ConnectError::WrongAccess(_)) => bail!("{cause}; {HOW_TO_GET_ACCESS}"),
        Err(cause) => bail!(
            "what listens at {address} does not speak TLS as a coordinator does ({cause}); give \
             the port of its --listen, and not that of --http"
        ),
    }
}

async fn token(mut client: Client) -> Step<()> {
    let answer = timeout(CONNECT_TIMEOUT, client.describe(wire::DescribeRequest {})).await;
    match answer.context("no answer; see that the coordinator is not suspended")? {
        Err(status) if status.code() == Code::Unauthenticated => bail!("{}", status.message()),
        Err(status) if std::error::Error::source(&status).is_some() => bail!(root_cause(&status)),
        _ => Ok(((), "the coordinator accepts it".to_owned())),
    }
}

/// Joins, asks for no task, and leaves. Gives the job to test, which is a plain count if the
/// coordinator names none.
async fn welcome(client: Client, settings: &Settings) -> Step<Job> {
    let news = match greet(client, hello(settings)).await? {
        Greeting::Job(_, welcome) => {
            return Ok((job_of(&welcome)?, format!("it runs the job {}", welcome.job)));
        }
        Greeting::Queue(_, lineup) => {
            format!("it serves a queue; jobs that run now: {}", lineup.turns.len())
        }
        Greeting::Ended(End::JobEnded(_)) => "its job has ended".to_owned(),
        Greeting::Ended(End::TurnedAway(cause)) => format!("it has workers wait: {cause}"),
        Greeting::Ended(End::Lost(cause)) => bail!(cause),
        Greeting::Ended(End::TokenRefused | End::HandedBack) => {
            bail!("the token has been replaced")
        }
    };
    Ok((Count::of_genus(60).jobs()?.swap_remove(0), news))
}
