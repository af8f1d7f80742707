//! The files of the live page, built into the program. Their sources are in `page/src/`.

use axum::Router;
use axum::http::header::CONTENT_TYPE;
use axum::routing::get;

const SCRIPT: &str = "text/javascript; charset=utf-8";

/// The address, the media type and the contents of each file.
const FILES: [(&str, &str, &str); 10] = [
    ("/", "text/html; charset=utf-8", include_str!("../../page/src/index.html")),
    ("/icon.svg", "image/svg+xml", include_str!("../../page/src/icon.svg")),
    ("/style.css", "text/css; charset=utf-8", include_str!("../../page/src/style.css")),
    ("/classes.js", SCRIPT, include_str!("../../page/src/classes.js")),
    ("/dom.js", SCRIPT, include_str!("../../page/src/dom.js")),
    ("/format.js", SCRIPT, include_str!("../../page/src/format.js")),
    ("/main.js", SCRIPT, include_str!("../../page/src/main.js")),
    ("/results.js", SCRIPT, include_str!("../../page/src/results.js")),
    ("/throughput.js", SCRIPT, include_str!("../../page/src/throughput.js")),
    ("/workers.js", SCRIPT, include_str!("../../page/src/workers.js")),
];

pub fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    FILES.into_iter().fold(Router::new(), |router, (address, media_type, contents)| {
        router.route(address, get(async move || ([(CONTENT_TYPE, media_type)], contents)))
    })
}
