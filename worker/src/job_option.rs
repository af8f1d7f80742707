//! The value of `--job`.

use clap::Parser;
use gapcount::cluster::{Job, JobOptions, job_name};

const CURE: &str = "give an ID from `coordinator jobs`, or the job's options in quotes, such as \
    \"--genus 40 --where 'e == 3'\"";

/// What an ID can begin with.
const FIRST_TERMS: [&str; 4] = ["genus-", "frobenius-", "largest-generator-", "conductor-"];

/// The IDs of the jobs that one value may stand for, today's default first.
#[derive(Clone, Debug, PartialEq)]
pub struct JobNames(pub Vec<String>);

/// Reads a job's ID, or the job's options in any spelling, quoted as for a shell.
pub fn parse_job_names(text: &str) -> Result<JobNames, String> {
    #[derive(Parser)]
    #[command(no_binary_name = true)]
    struct Words {
        #[command(flatten)]
        options: JobOptions,
    }
    if FIRST_TERMS.iter().any(|start| text.starts_with(start)) {
        return Ok(JobNames(vec![text.to_owned()]));
    }
    let words = shlex::split(text).and_then(|words| Words::try_parse_from(words).ok());
    let jobs = match words {
        // A stored job may have text that is refused when typed.
        Some(words) => (words.options.count().jobs())
            .or_else(|error| Job::from_id(text).map(|job| vec![job]).or(Err(error.to_string())))?,
        // An identity can hold terms that are no options.
        None => vec![Job::from_id(text).or(Err(CURE))?],
    };
    Ok(JobNames(jobs.iter().map(|job| job_name(&job.id())).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_and_the_id_name_the_same_job() {
        let id = "genus-78-algorithm-halves";
        for text in [id, "--genus 78", " --algorithm halves  --genus=78", "'--genus' \"78\""] {
            assert_eq!(parse_job_names(text).unwrap().0[0], id);
        }
        for options in ["--frobenius 9", "--largest-generator 9", "--search eliahou --conductor 9"]
        {
            let id = parse_job_names(options).unwrap().0.swap_remove(0);
            assert_eq!(parse_job_names(&id).unwrap().0, [id]);
        }
        let refused_when_typed = "--genus 9 --algorithm walk --where 'e == 3 or 4'";
        assert_eq!(parse_job_names(refused_when_typed).unwrap().0, [job_name(refused_when_typed)]);
        for text in ["", "78", "--genus", "--genus 999", "--genus '78"] {
            assert!(parse_job_names(text).is_err(), "{text}");
        }
    }
}
