use crate::{Error, engine::Engine, job::Spec};
use std::sync::Arc;

pub(crate) fn engine(_: &Spec) -> Result<Arc<dyn Engine>, Error> {
    Err(Error::usage("this kind of job is not built yet"))
}
