//! The printers of a shop, each of which has all the control routes under `/printers/NAME/`.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError, RwLock, RwLockWriteGuard};

use axum::Router;
use axum::extract::{Path, Request, State};
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Redirect};
use axum::routing::{any, get};
use hyper::service::Service;
use hyper_util::service::TowerToHyperService;
use serde_json::json;

use super::printer_routes;
use super::response::{ApiError, ApiResult, json_response};
use crate::engine::EngineHandle;
use crate::text::suggest;

/// The printers that can be reached by name. Clones share the list, which may change while they are served.
#[derive(Clone, Default)]
pub struct PrinterDirectory {
    printers: Arc<RwLock<Vec<ListedPrinter>>>,
}

#[derive(Clone)]
struct ListedPrinter {
    name: String,
    engine: EngineHandle,
    routes: Router,
}

impl PrinterDirectory {
    pub fn add(&self, name: &str, engine: &EngineHandle) {
        self.write().push(ListedPrinter {
            name: name.into(),
            engine: engine.clone(),
            routes: printer_routes(engine.clone()),
        });
    }

    pub fn rename(&self, old_name: &str, new_name: &str) {
        let mut printers = self.write();
        if let Some(printer) = printers.iter_mut().find(|it| it.name == old_name) {
            printer.name = new_name.into();
        }
    }

    pub fn remove(&self, name: &str) {
        self.write().retain(|printer| printer.name != name);
    }

    fn write(&self) -> RwLockWriteGuard<'_, Vec<ListedPrinter>> {
        self.printers
            .write()
            .unwrap_or_else(PoisonError::into_inner)
    }

    fn to_vec(&self) -> Vec<ListedPrinter> {
        let printers = self.printers.read();
        printers.unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn routes_of(&self, name: &str) -> Result<Router, ApiError> {
        let printers = self.printers.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(printer) = printers.iter().find(|printer| printer.name == name) {
            return Ok(printer.routes.clone());
        }
        let hint = if printers.is_empty() {
            "Printers have names only in a shop.".into()
        } else {
            suggest(name, printers.iter().map(|printer| printer.name.as_str()))
        };
        let message = format!("there is no printer {name:?}. {hint}");
        Err(ApiError::new(StatusCode::NOT_FOUND, message))
    }
}

pub fn routes(directory: PrinterDirectory) -> Router {
    Router::new()
        .route("/printers", get(list))
        .route("/printers/{name}", get(add_slash))
        .route("/printers/{name}/", any(pass_on))
        .route("/printers/{name}/{*route}", any(pass_on))
        .with_state(directory)
}

async fn list(State(directory): State<PrinterDirectory>) -> ApiResult {
    let mut entries = Vec::new();
    for printer in directory.to_vec() {
        // This does not wait for the printer to settle, since a busy one would hold up the whole list.
        let (sender, receiver) = tokio::sync::oneshot::channel();
        printer.engine.call(|engine| {
            sender.send(engine.snapshot()).ok();
        });
        // A printer that does not answer is being removed.
        let Ok(snapshot) = receiver.await else {
            continue;
        };
        entries.push(json!({
            "name": printer.name,
            "model": snapshot.profile.id,
            "online": snapshot.state.online,
            "faults": snapshot.state.faults,
            "receipts": snapshot.receipts.count(),
        }));
    }
    Ok(json_response(&entries))
}

/// The receipts page finds its printer's routes by relative links, which need the slash.
async fn add_slash(uri: Uri) -> Redirect {
    Redirect::temporary(&format!("{}/", uri.path()))
}

/// Hands the request to the printer that it names, as if it had been for the plain route.
async fn pass_on(
    State(directory): State<PrinterDirectory>,
    Path(parts): Path<HashMap<String, String>>,
    mut request: Request,
) -> ApiResult {
    let routes = directory.routes_of(parts.get("name").map_or("", String::as_str))?;
    let target = request.uri().path_and_query().map_or("", |it| it.as_str());
    // The third slash of `/printers/NAME/…` is where the plain route starts.
    let after_name = target.splitn(4, '/').nth(3).unwrap_or_default();
    let plain_target = format!("/{after_name}").parse::<Uri>();
    *request.uri_mut() =
        plain_target.map_err(|error| ApiError::new(StatusCode::BAD_REQUEST, error.to_string()))?;
    // The extensions hold this router's path parameters, which the printer's routes would mistake for their own.
    request.extensions_mut().clear();
    let Ok(response) = TowerToHyperService::new(routes).call(request).await;
    Ok(response.into_response())
}
