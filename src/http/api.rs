//! What the routes of one printer share: the way to its engine, and the limits on their clients.

use std::sync::Arc;

use axum::http::StatusCode;
use tokio::sync::{Semaphore, SemaphorePermit};

use super::response::ApiError;
use super::workers::Workers;
use crate::engine::{Engine, EngineHandle, Snapshot};
use crate::store::History;

/// How many clients may wait for receipts at once.
const MAX_WAITING_CLIENTS: usize = 128;
/// How many large jobs may be uploaded at once. Each is held in memory.
const MAX_LARGE_UPLOADS: usize = 4;

#[derive(Clone)]
pub struct Api {
    engine: EngineHandle,
    waiting_clients: Arc<Semaphore>,
    large_uploads: Arc<Semaphore>,
    workers: Workers,
}

impl Api {
    pub fn new(engine: EngineHandle) -> Self {
        Self {
            engine,
            waiting_clients: Arc::new(Semaphore::new(MAX_WAITING_CLIENTS)),
            large_uploads: Arc::new(Semaphore::new(MAX_LARGE_UPLOADS)),
            workers: Workers::new(),
        }
    }

    pub fn engine(&self) -> &EngineHandle {
        &self.engine
    }

    pub fn history(&self) -> &History {
        self.engine.history()
    }

    pub fn workers(&self) -> &Workers {
        &self.workers
    }

    /// Runs `work` on the engine, and returns its result with the state once the printer has settled.
    pub async fn ask<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Engine) -> T + Send + 'static,
    ) -> Result<(T, Snapshot), ApiError> {
        let answer = self.engine.ask_async(work).await;
        answer.ok_or_else(ApiError::stopping)
    }

    pub async fn snapshot(&self) -> Result<Snapshot, ApiError> {
        let ((), snapshot) = self.ask(|_| ()).await?;
        Ok(snapshot)
    }

    /// A permit to wait for receipts. If none is free, the client is refused at once.
    pub fn permit_to_wait(&self) -> Result<SemaphorePermit<'_>, ApiError> {
        self.waiting_clients.try_acquire().map_err(|_| {
            ApiError::new(
                StatusCode::SERVICE_UNAVAILABLE,
                format!("{MAX_WAITING_CLIENTS} clients are already waiting for receipts"),
            )
        })
    }

    /// Waits for a permit to upload a large job.
    pub async fn permit_to_upload(&self) -> Result<SemaphorePermit<'_>, ApiError> {
        let permit = self.large_uploads.acquire().await;
        permit.map_err(|_| ApiError::stopping())
    }
}
