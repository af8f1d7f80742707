//! The one connection to the database, which the running jobs and the commands take turns at.

use std::sync::Arc;

use anyhow::{Result, anyhow};
use gapcount_proto::wire::StoreId;
use tokio::sync::{MappedMutexGuard, Mutex, MutexGuard};

use super::Store;

/// Empty once it is closed.
#[derive(Clone)]
pub struct SharedStore {
    store: Arc<Mutex<Option<Store>>>,
    pub id: StoreId,
}

impl SharedStore {
    pub fn new(store: Store) -> Self {
        Self { id: store.id.clone(), store: Arc::new(Some(store).into()) }
    }

    /// Undoes first whatever the last user left half done, which the next commit would store too.
    pub async fn lock(&self) -> Result<MappedMutexGuard<'_, Store>> {
        let store = MutexGuard::try_map(self.store.lock().await, Option::as_mut);
        let mut store = store.map_err(|_| anyhow!("the coordinator is stopping"))?;
        if store.needs_recovery {
            store.recover().await?;
        }
        Ok(store)
    }

    /// After a failure: the next user recovers the connection.
    pub async fn doubt(&self) {
        if let Some(store) = self.store.lock().await.as_mut() {
            store.needs_recovery = true;
        }
    }

    /// To close it. `None` if it is still in use.
    pub fn take(&self) -> Option<Store> {
        self.store.try_lock().ok()?.take()
    }
}
