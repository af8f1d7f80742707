//! What other users of the machine, and other web sites, get from the HTTP port.

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::process::Signal;
use gapcount_cluster_tests::wait_for;
use gapcount_proto::access::{Access, host_name};
use gapcount_proto::client::connect;
use gapcount_proto::wire::DescribeRequest;
use serde_json::Value;

use crate::sqlite;

const QUESTION: &str = "--genus 12 --where 'e == 3'";
const WITH_RESULTS: [&str; 6] =
    ["/", "/api/result", "/api/matches", "/api/snapshot", "/api/classes", "/api/answer"];

fn ask(cluster: &Cluster, path: &str) -> (u16, String) {
    cluster.request(path, "Host: localhost:8000").unwrap()
}

#[test]
fn only_the_token_shows_the_question_and_its_result() {
    let cluster = sqlite();
    let mut coordinator = cluster.serve("--local --threads 1");
    let result = cluster.run(&format!("submit {QUESTION} --keep 3 --wait")).success();
    let token = cluster.page_token().unwrap();
    assert!(cluster.run("status").success().contains(&format!("/?token={token}\n")));

    for path in WITH_RESULTS {
        for query in ["", "?token=", &format!("?token={}", cluster.access().token)] {
            let (status, body) = ask(&cluster, &format!("{path}{query}"));
            assert!(status == 403 && body.contains("coordinator status"), "{path}{query}");
        }
        assert_eq!(ask(&cluster, &format!("{path}?token={token}")).0, 200, "{path}");
    }
    assert_eq!(ask(&cluster, &format!("/api/result?token={token}")).1, result);

    for path in ["/api/progress?job=genus-5-algorithm-halves", "/metrics?%6Aob=x"] {
        assert_eq!(ask(&cluster, path).0, 403, "{path}");
    }
    let progress: Value = serde_json::from_str(&ask(&cluster, "/api/progress").1).unwrap();
    assert_eq!(progress["fraction_done"], 1.0);
    let mut texts = progress.as_object().unwrap().values().filter_map(Value::as_str);
    assert!(texts.all(|text| text == "done") && progress.get("genus").is_none(), "{progress}");
    let (open, whole) = (ask(&cluster, "/metrics").1, cluster.get("/metrics").unwrap());
    assert!(open.contains("gapcount_progress_ratio 1") && !open.contains("genus"), "{open}");
    assert!(whole.contains("--genus 12"), "{whole}");

    let access = Access { token: token.clone(), ..cluster.access() };
    let call = async {
        connect(access.address().unwrap(), &access)
            .await
            .unwrap()
            .describe(DescribeRequest {})
            .await
    };
    assert!(
        gapcount_cluster_tests::block_on(call).is_err(),
        "the page's token only reads the page"
    );

    // A link outlasts a restart, but not the token that it was made from.
    assert!(!coordinator.end(Signal::TERM).stderr.contains(&token));
    let _coordinator = cluster.serve("");
    let old_link = || ask(&cluster, &format!("/?token={token}")).0;
    assert_eq!(old_link(), 200);
    cluster.run("replace-token").success();
    wait_for("the old link to fail", || (old_link() == 403).then_some(()));
    assert_eq!(cluster.get("/api/result"), Some(result));
}

#[test]
fn an_open_page_needs_no_token_and_still_refuses_a_foreign_name() {
    let cluster = sqlite();
    let _coordinator =
        cluster.serve("--local --threads 1 --http-open --http-host Login.example.org");
    let result = cluster.run(&format!("submit {QUESTION} --wait")).success();
    let reply = |host: &str| cluster.request("/api/result", &format!("Host: {host}")).unwrap();
    for ours in ["localhost:9", "127.0.0.1", "[::1]:80", "login.example.org:1", &host_name()] {
        assert_eq!(reply(ours), (200, result.clone()), "{ours}");
    }
    for foreign in ["example.org", "localhost.example.org", "127.0.0.1.example.org:80", "a b"] {
        let (status, body) = reply(foreign);
        assert!(status == 403 && body.contains("--http-host"), "{foreign}");
    }
}
