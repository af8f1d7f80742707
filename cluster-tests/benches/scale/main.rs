//! How far the coordinator scales. Name some of the parts to run only those:
//!
//!     cargo bench -p gapcount-cluster-tests -- load history overhead simulation

mod history;
mod load;
mod overhead;
mod simulation;

use gapcount_cluster_tests::cluster::Cluster;
use gapcount_cluster_tests::programs;

fn cluster() -> Cluster {
    Cluster::on_postgres(programs!()).expect("this benchmark needs Postgres")
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() {
    let parts: [(&str, fn()); 4] = [
        ("load", load::run),
        ("history", history::run),
        ("overhead", overhead::run),
        ("simulation", simulation::run),
    ];
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, run) in parts {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            println!("{name}");
            run();
        }
    }
}
