//! Replies, and errors as replies.

use axum::body::Body;
use axum::http::header::{CONTENT_TYPE, WWW_AUTHENTICATE};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use isomac::{Error, ErrorCode, Spelling};
use serde_json::json;

pub const JSON: &str = "application/json; charset=utf-8";

pub type Reply = Result<Response, Refusal>;

pub fn typed(content_type: &'static str, body: impl Into<Body>) -> Response {
    let mut response = Response::new(body.into());
    response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(content_type));
    response
}

pub fn json(value: &impl serde::Serialize) -> Reply {
    let body = serde_json::to_vec(value).map_err(|error| ErrorCode::Internal.error(error.to_string()))?;
    Ok(typed(JSON, body))
}

/// An error with its HTTP status.
pub struct Refusal {
    status: StatusCode,
    error: Error,
}

impl Refusal {
    pub fn new(status: StatusCode, error: Error) -> Self {
        Self { status, error }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let status = match error.code() {
            ErrorCode::LimitExceeded => StatusCode::PAYLOAD_TOO_LARGE,
            ErrorCode::KeyUnavailable => StatusCode::SERVICE_UNAVAILABLE,
            ErrorCode::Internal | ErrorCode::Io | ErrorCode::KernelUnavailable => StatusCode::INTERNAL_SERVER_ERROR,
            _ => StatusCode::BAD_REQUEST,
        };
        Self { status, error }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let Self { status, error } = self;
        let options: Vec<_> = error.options().map(|option| option.name(Spelling::Request)).collect();
        let mut error = json!({ "code": error.code().name(), "message": error.to_string(), "index": error.index() });
        if !options.is_empty() {
            error["options"] = options.into();
        }
        let mut response = typed(JSON, json!({ "error": error }).to_string());
        *response.status_mut() = status;
        if status == StatusCode::UNAUTHORIZED {
            response.headers_mut().insert(WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        response
    }
}
