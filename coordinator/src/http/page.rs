//! The files of the live page, built into the program. Their sources are in `page/src/`.

use axum::Router;
use axum::http::header::CONTENT_TYPE;
use axum::routing::get;

/// The address, the media type and the contents of a file.
type File = (&'static str, &'static str, &'static str);

macro_rules! scripts {
    ($($name:literal),*) => {
        &[$((
            concat!("/", $name, ".js"),
            "text/javascript; charset=utf-8",
            include_str!(concat!("../../page/src/", $name, ".js")),
        )),*]
    };
}

const SCRIPTS: &[File] = scripts![
    "answer",
    "api",
    "axis",
    "breakdown",
    "chart",
    "classes",
    "columns",
    "dom",
    "downloads",
    "format",
    "fraction",
    "location",
    "main",
    "notices",
    "plots",
    "progress",
    "queue",
    "table",
    "throughput",
    "workers"
];

const OTHERS: &[File] = &[
    ("/", "text/html; charset=utf-8", include_str!("../../page/src/index.html")),
    ("/icon.svg", "image/svg+xml", include_str!("../../page/src/icon.svg")),
    ("/style.css", "text/css; charset=utf-8", include_str!("../../page/src/style.css")),
];

pub fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    SCRIPTS.iter().chain(OTHERS).fold(Router::new(), |router, &(address, media_type, contents)| {
        router.route(address, get(async move || ([(CONTENT_TYPE, media_type)], contents)))
    })
}
