//! Reads who has confirmed whose results, without their tallies.

use std::collections::{BTreeSet, HashMap};

use anyhow::{Context, Result};

use super::fatal::Fatal;
use super::sql::{number, text};
use super::{Database, JobRow};
use crate::confirmation::{Confirmations, Recount};
use crate::records::{Host, ResultId, Share};

const FIRST_COUNTS: &str = "SELECT id, machine, share FROM results WHERE job = $1 AND round = 0";
const RECOUNTS: &str = "SELECT original.id, original.machine, original.share, \
    piece.machine, piece.round, piece.confirms FROM results piece \
    JOIN results original ON original.job = piece.job AND original.id = piece.checks \
    WHERE piece.job = $1 AND piece.checks <> 0 ORDER BY piece.checks";

impl Database {
    /// The hosts that have given a wrong count in any job, and are not forgiven.
    pub async fn barred_hosts(&mut self) -> Result<BTreeSet<Host>> {
        let statement = "SELECT hosts FROM findings WHERE barred <> 0";
        let hosts = self.sql.all(statement, vec![], |row| Ok(text(row, 0)?.into())).await?;
        Ok(hosts.into_iter().collect())
    }

    /// Those of them with counts in a job's total that no other host has confirmed.
    pub async fn barred_contributors(&mut self, job: &JobRow) -> Result<BTreeSet<Host>> {
        let mut hosts = self.barred_hosts().await?;
        if !hosts.is_empty() {
            let records = self.confirmations(job).await?.0;
            hosts.retain(|host| records.get(host).is_some_and(|it| it.results > it.confirmed));
        }
        Ok(hosts)
    }

    pub async fn confirmations(&mut self, job: &JobRow) -> Result<Confirmations> {
        let machines: HashMap<_, _> = self.machines().await?.into_iter().collect();
        let host = |machine| {
            let missing = || Fatal::damage("a result's machine is missing");
            machines.get(&machine).map(|machine| &machine.host).with_context(missing)
        };
        let mut all = Confirmations::default();
        self.sql
            .each(FIRST_COUNTS, vec![job.id.into()], |row| {
                all.add_first_count(number(row, 0)?, host(number(row, 1)?)?, number(row, 2)?);
                Ok(())
            })
            .await?;

        let (mut original, mut pieces) = (None::<(ResultId, &Host, Share)>, Vec::new());
        let mut flush = |original, pieces: &mut Vec<Recount>| {
            if let Some((id, host, share)) = original {
                all.add_recounts(id, host, share, &std::mem::take(pieces));
            }
        };
        self.sql
            .each(RECOUNTS, vec![job.id.into()], |row| {
                let this = (number(row, 0)?, host(number(row, 1)?)?, number(row, 2)?);
                if original != Some(this) {
                    flush(original.replace(this), &mut pieces);
                }
                let (round, confirms) = (number(row, 4)? as u32, number(row, 5)? != 0);
                pieces.push(Recount { round, host: host(number(row, 3)?)?.clone(), confirms });
                Ok(())
            })
            .await?;
        flush(original, &mut pieces);
        Ok(all)
    }
}
