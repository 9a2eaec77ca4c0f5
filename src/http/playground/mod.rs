//! `/`: the playground, whose files are built into the binary.

use axum::Router;
use axum::http::header;
use axum::routing::get;

use super::App;

/// Nothing is loaded from outside, and no text can become a script.
const POLICY: &str =
    "default-src 'self'; img-src 'self' blob: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

macro_rules! files {
    ($($name:literal),*) => { &[$((concat!("/playground/", $name), include_str!($name))),*] };
}

const FILES: &[(&str, &str)] = files!(
    "icon.svg",
    "style.css",
    "address.js",
    "api.js",
    "calendar.js",
    "dom.js",
    "evolution.js",
    "export.js",
    "fields.js",
    "files.js",
    "form.js",
    "gallery.js",
    "job.js",
    "level.js",
    "lists.js",
    "main.js",
    "painter.js",
    "pins.js",
    "problems.js",
    "revisions.js",
    "sizes.js",
    "stage.js",
    "stats.js",
    "tiles.js",
    "weights.js",
    "campaign/curve.js",
    "campaign/editor.js",
    "campaign/page.js",
    "campaign/summary.js",
    "maps/cells.js",
    "maps/chunks.js",
    "maps/drawing.js",
    "maps/source-field.js",
    "maps/sources.js",
    "maps/world.js",
    "play/flow.js",
    "play/flow-grid.js",
    "play/islands.js",
    "play/playfield.js",
    "play/session.js",
    "play/strimko.js"
);

pub fn routes() -> Router<App> {
    let files = FILES.iter().copied().chain([("/", include_str!("index.html"))]);
    files.fold(Router::new(), |routes, (path, text)| {
        let media_type = match path.rsplit('.').next() {
            Some("js") => "text/javascript; charset=utf-8",
            Some("css") => "text/css; charset=utf-8",
            Some("svg") => "image/svg+xml",
            _ => "text/html; charset=utf-8",
        };
        let headers = [
            (header::CONTENT_TYPE, media_type),
            (header::CACHE_CONTROL, "no-cache"),
            (header::CONTENT_SECURITY_POLICY, POLICY),
        ];
        routes.route(path, get(async move || (headers, text)))
    })
}
