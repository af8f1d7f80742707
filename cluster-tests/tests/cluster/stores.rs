//! A command reaches the database that it names and no other, and leaves other programs' alone.

use std::fs;
use std::os::unix::fs::symlink;

use gapcount_cluster_tests::block_on;
use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::process::Signal;
use sqlx::{Connection, PgConnection};

use crate::{JOB, TOTAL, assert_served, finish, postgres, sqlite};

fn url_of(cluster: &Cluster, role: &str) -> String {
    format!("postgres://{role}@127.0.0.1:{}/postgres", cluster.postgres.as_ref().unwrap().port)
}

#[test]
fn roles_with_a_schema_each_neither_block_nor_touch_each_other() {
    let Some(mut cluster) = postgres() else { return };
    // A store in `public` is on every role's search path.
    cluster.submit("--genus 5");
    for role in ["one", "two"] {
        cluster.sql(&format!("CREATE ROLE {role} LOGIN; CREATE SCHEMA AUTHORIZATION {role}"));
    }
    cluster.sql("CREATE ROLE three LOGIN");
    let [one, two, three] = ["one", "two", "three"].map(|role| url_of(&cluster, role));
    cluster.url = Some(one.clone());
    let _first = cluster.serve("");
    let id = cluster.submit(JOB);

    for command in ["delete --yes", "stop", "export --partial", "status"] {
        cluster.run(&format!("{command} {id} --database {two}")).refusal(1, "holds no job");
    }
    cluster.run(&format!("delete --yes {id} --database {three}")).refusal(1, "another role's");
    let mut second = cluster.neighbour();
    second.url = Some(two);
    let _second = second.serve("--local --threads 1");
    assert_served(&second, &second.submit("--genus 12"), "592");
    assert_eq!(cluster.stages(), [(id.clone(), "running".to_owned())]);

    // Another spelling of the same store leads to its coordinator.
    let same = one.replace("127.0.0.1", "localhost");
    cluster.run(&format!("delete --yes {id} --database {same}")).success();
    assert_eq!((cluster.stages().len(), second.stages().len()), (0, 1));
}

#[test]
fn a_copy_of_a_postgres_database_is_another_one() {
    let Some(mut cluster) = postgres() else { return };
    let (administrator, url) = (cluster.neighbour(), cluster.url.clone().unwrap());
    let named = |name| format!("{}/{name}", url.rsplit_once('/').unwrap().0);
    administrator.sql("CREATE DATABASE first");
    cluster.url = Some(named("first"));
    let id = cluster.submit(JOB);
    administrator.sql("CREATE DATABASE second TEMPLATE first");
    let _coordinator = cluster.serve("");
    cluster.run(&format!("delete --yes {id} --database {}", named("second"))).success();
    assert_eq!(cluster.stages().len(), 1);
}

#[test]
fn a_copy_of_a_sqlite_file_is_another_one_and_a_link_is_the_same() {
    let (cluster, elsewhere) = (sqlite(), sqlite());
    let id = cluster.submit(JOB);
    let _coordinator = cluster.serve("");
    for name in ["gapcount.sqlite", "gapcount.sqlite-wal", "gapcount.sqlite.owner"] {
        fs::copy(cluster.home.path().join(name), elsewhere.home.path().join(name)).unwrap();
    }
    let link = elsewhere.home.path().join("link");
    symlink(cluster.sqlite_file(), &link).unwrap();
    for (file, jobs_left) in [(elsewhere.sqlite_file(), 1), (link, 0)] {
        cluster.run(&format!("delete --yes {id} --database 'sqlite:{}'", file.display())).success();
        assert_eq!(cluster.stages().len(), jobs_left);
    }
}

#[test]
fn another_file_at_the_queues_path_is_not_taken_for_it() {
    let (cluster, elsewhere, other) = (sqlite(), sqlite(), sqlite());
    cluster.serve("").end(Signal::TERM).success();
    fs::copy(cluster.access_file(), elsewhere.access_file()).unwrap();
    let id = other.submit(JOB);
    fs::copy(other.sqlite_file(), cluster.sqlite_file()).unwrap();
    for command in ["submit --genus 5", &format!("delete --yes {id}"), "jobs"] {
        elsewhere.run(command).refusal(1, "no coordinator answers");
    }
    assert_eq!(cluster.stages().len(), 1);
}

#[test]
fn another_applications_database_gets_no_tables_unless_it_is_named() {
    let Some(cluster) = postgres() else { return };
    let tables = || cluster.sql("SELECT COUNT(*) FROM pg_stat_user_tables");
    let named = format!("submit --genus 5 --database {}", cluster.url.as_ref().unwrap());
    let assert_refused = |commands: &[&str], cause| {
        let before = tables();
        commands.iter().for_each(|command| drop(cluster.run(command).refusal(1, cause)));
        assert_eq!(tables(), before);
    };
    let unnamed = ["submit --genus 5", "start --genus 5", "serve", "stop --genus 5"];

    cluster.sql("CREATE SCHEMA shop; CREATE TABLE shop.orders (id INT)");
    assert_refused(&unnamed, "DATABASE_URL leads to another program's tables");
    cluster.sql("ALTER TABLE shop.orders SET SCHEMA public");
    assert_refused(&unnamed, "such as \"orders\"");
    cluster.sql("CREATE TABLE jobs (id INT)");
    assert_refused(&[&named], "has a table \"jobs\"");
    cluster.sql(
        "DROP TABLE jobs; CREATE TABLE _sqlx_migrations (version BIGINT, description TEXT);
         INSERT INTO _sqlx_migrations VALUES (1, 'orders')",
    );
    assert_refused(&[&named, "jobs"], "belongs to another program");

    cluster.sql("DROP TABLE _sqlx_migrations");
    cluster.run(&named).success();
    cluster.submit("--genus 6");
    assert_eq!(cluster.stages().len(), 2);
}

#[test]
fn a_backup_of_a_linked_file_has_its_jobs_whenever_it_is_made() {
    let (cluster, scratch) = (sqlite(), sqlite());
    symlink(scratch.sqlite_file(), cluster.sqlite_file()).unwrap();
    let mut coordinator = cluster.start(JOB);
    assert!(scratch.sqlite_file().with_added_extension("owner").exists());
    assert!(!cluster.sqlite_file().with_added_extension("owner").exists());
    let worker = cluster.worker("paced", "");
    let committed = cluster.wait_for_results();

    let back_up = |to: &Cluster| cluster.run(&format!("backup '{}'", to.sqlite_file().display()));
    let (while_running, after_a_kill, by_hand) = (sqlite(), sqlite(), sqlite());
    back_up(&while_running).success();
    coordinator.end(Signal::KILL);
    drop(worker);
    fs::copy(cluster.sqlite_file(), by_hand.sqlite_file()).unwrap();
    assert_eq!(by_hand.stages().len(), 1);
    back_up(&after_a_kill).success();
    back_up(&after_a_kill).refusal(2, "exists");
    for restored in [while_running, after_a_kill] {
        assert!(restored.status("")["tasks_done"].as_u64() >= Some(committed));
        finish(&restored, &mut restored.start(JOB));
        assert!(restored.run("export").success().ends_with(&format!("{TOTAL}\n")));
    }
}

#[test]
fn the_default_file_is_not_backed_up_or_watched_in_place_of_the_queue() {
    let (cluster, other) = (sqlite(), sqlite());
    cluster.spawn("--genus 5 --local").wait().success();
    other.submit(JOB);
    let named = format!("--database 'sqlite:{}'", other.sqlite_file().display());
    cluster.serve(&named).end(Signal::TERM).success();
    let backup = format!("backup '{}'", other.home.path().join("copy").display());
    for command in [&*backup, "status --watch"] {
        cluster.run(command).refusal(1, "its queue is in");
    }
    cluster.run(&format!("{backup} {named}")).success();
}

#[test]
fn tables_that_an_earlier_release_has_open_are_not_migrated() {
    let Some(cluster) = postgres() else { return };
    cluster.sql(include_str!("../../stored/format-3.postgres.sql"));
    cluster.sql("UPDATE owner SET token = 'earlier'");
    let url = format!(
        "{}?application_name=gapcount%20coordinator%20earlier",
        url_of(&cluster, "gapcount")
    );
    let session = block_on(PgConnection::connect(&url)).unwrap();
    cluster.spawn(JOB).wait().refusal(1, "of an earlier release");
    assert_eq!(cluster.sql("SELECT MAX(version) FROM _sqlx_migrations"), Some(3));
    block_on(session.close()).unwrap();
    cluster.submit(JOB);
}
