//! Signature Version 4, as AWS has it and as Google Cloud Storage has it under other names.

use super::{Claim, KeyRule, SignOptions, Signed, Signing, VerifyOptions, require_equal};
use crate::Algorithm::Sha256;
use crate::schemes::clock::{self, Validity};
use crate::schemes::url::{self, Field, Url, canonical_query, encode_query, field, has_parameter, parameter};
use crate::schemes::{Headers, Message, hex_digest, invalid, malformed, option};
use crate::{Encoding, ErrorCode, Key, Result, advice};

const TIME: &str = "%Y%m%dT%H%M%SZ";
const UNSIGNED_PAYLOAD: &str = "UNSIGNED-PAYLOAD";
const TOLERANCE: f64 = 900.0;
const MAX_EXPIRES: u32 = 604_800;

/// These sign a path as it is, and leave a presigned URL's body unsigned.
const OBJECT_STORES: [&str; 5] = ["s3", "s3-outposts", "s3-object-lambda", "s3express", "storage"];

/// Proxies and HTTP clients add, drop or change these.
const NEVER_SIGNED: &str = "authorization connection expect keep-alive proxy-authenticate proxy-authorization te \
    trailer transfer-encoding upgrade user-agent x-amzn-trace-id";

/// One vendor's names.
pub(super) struct Dialect {
    key_prefix: &'static str,
    algorithm: &'static str,
    /// What its headers and the fields of its URLs start with.
    prefix: &'static str,
    scope_end: &'static str,
    region: Option<&'static str>,
    service: Option<&'static str>,
}

pub(super) const AWS: Dialect = Dialect {
    key_prefix: "AWS4",
    algorithm: "AWS4-HMAC-SHA256",
    prefix: "X-Amz-",
    scope_end: "aws4_request",
    region: None,
    service: None,
};

pub(super) const GOOGLE: Dialect = Dialect {
    key_prefix: "GOOG4",
    algorithm: "GOOG4-HMAC-SHA256",
    prefix: "X-Goog-",
    scope_end: "goog4_request",
    region: Some("auto"),
    service: Some("storage"),
};

/// A request as its signature sees it.
struct Request<'a> {
    method: String,
    url: Url<'a>,
    query: Vec<Field<'a>>,
    headers: &'a Headers,
    /// The signed headers' names, joined by semicolons.
    names: String,
    payload: String,
    time: &'a str,
    scope: &'a str,
}

impl Dialect {
    pub fn sign(&self, key_id: &str, key: &Key, message: &Message<'_>, options: &SignOptions) -> Result<Signed> {
        let url = Url::parse(message.required_url()?)?;
        let mut query = url.fields();
        if has_parameter(&query, &self.name("Signature")) {
            return Err(invalid("the URL is signed already"));
        }
        if options.expires_in.is_some_and(|seconds| seconds > MAX_EXPIRES) {
            return Err(invalid(advice!(
                option("expires_in"),
                format!(" can be at most {MAX_EXPIRES} seconds, which is 7 days")
            )));
        }
        let time = self.time_of_signing(&message.headers, options.now)?;
        let region = scope_part("region", options.region.as_deref().or(self.region))?;
        let service = scope_part("service", options.service.as_deref().or(self.service))?;
        let scope = format!("{}/{region}/{service}/{}", &time[..8], self.scope_end);
        let credential = format!("{key_id}/{scope}");
        let payload = self.payload(message, service, options.expires_in.is_some())?;

        let token = options.session_token.as_deref().map(|token| ("Security-Token", token.as_str()));
        let mut added = Headers::default();
        if options.expires_in.is_none() {
            let hash = service.starts_with("s3").then_some(("Content-SHA256", payload.as_str()));
            for (name, value) in [Some(("Date", time.as_str())), hash, token].into_iter().flatten() {
                if message.headers.get(&self.name(name))?.is_none() {
                    added.push(self.name(name), value);
                }
            }
        }
        let headers: Headers = message.headers.iter().chain(added.iter()).collect();
        let names = names_to_sign(&headers);
        if let Some(seconds) = options.expires_in.map(|seconds| seconds.to_string()) {
            let own =
                [("Algorithm", self.algorithm), ("Credential", &credential), ("Date", &time), ("Expires", &seconds)];
            let own = own.into_iter().chain([("SignedHeaders", names.as_str())]).chain(token);
            query.extend(own.map(|(name, value)| field(&self.name(name), value)));
        }

        let method = message.method_or("GET")?;
        let request = Request { method, url, query, headers: &headers, names, payload, time: &time, scope: &scope };
        let signed = self.signing(&request).sign(key)?;
        let Request { mut query, names, .. } = request;
        if options.expires_in.is_some() {
            query.push(field(&self.name("Signature"), &signed.signature));
        } else {
            let (algorithm, signature) = (self.algorithm, &signed.signature);
            let value = format!("{algorithm} Credential={credential}, SignedHeaders={names}, Signature={signature}");
            added.push("Authorization", value);
        }
        Ok(Signed {
            url: Some(url.with(&path_to_send(&url, service), &encode_query(&query))),
            headers: added,
            ..signed
        })
    }

    pub fn claim(&self, message: &Message<'_>) -> Result<Claim> {
        let url = Url::parse(message.required_url()?)?;
        let (mut query, headers) = (url.fields(), &message.headers);
        let presigned = has_parameter(&query, &self.name("Signature"));
        let ([credential, names, signature], time, expires) = if presigned {
            let own = |name| parameter(&query, &self.name(name));
            let expires = clock::parse_digits(&own("Expires")?).filter(|&seconds| seconds <= MAX_EXPIRES.into());
            if expires.is_none() || own("Algorithm")? != self.algorithm {
                return Err(malformed(format!("the URL is not {} with an expiry of at most 7 days", self.algorithm)));
            }
            ([own("Credential")?, own("SignedHeaders")?, own("Signature")?], own("Date")?, expires)
        } else {
            (self.authorization(headers)?, headers.required(&self.name("Date"))?.to_owned(), None)
        };
        let signature_name = self.name("Signature");
        query.retain(|(name, _)| **name != *signature_name.as_bytes());

        let signed =
            clock::parse(&time, TIME).ok_or_else(|| malformed("the date is not in the form YYYYMMDDTHHMMSSZ"))?;
        let (key_id, scope) = credential.split_once('/').unwrap_or_default();
        let service = match scope.split('/').collect::<Vec<_>>()[..] {
            [day, _, service, end] if day == &time[..8] && end == self.scope_end => service,
            _ => return Err(malformed(format!("the credential is not key/date/region/service/{}", self.scope_end))),
        };
        self.check_signed_names(headers, &names, presigned)?;
        let payload = self.payload(message, service, presigned)?;
        if payload != UNSIGNED_PAYLOAD && payload != hex_digest(Sha256, message.body) {
            let name = self.name("Content-SHA256");
            return Err(ErrorCode::Mismatch.error(format!("the body does not have the hash that {name} states")));
        }
        let method = message.method_or("GET")?;
        Ok(Claim {
            signing: self.signing(&Request { method, url, query, headers, names, payload, time: &time, scope }),
            signature,
            validity: match expires {
                Some(seconds) => Validity::Between { signed, tolerance: TOLERANCE, expiry: signed + seconds },
                None => Validity::Around { signed, tolerance: TOLERANCE },
            },
            key_id: key_id.to_owned(),
        })
    }

    fn name(&self, rest: &str) -> String {
        format!("{}{rest}", self.prefix)
    }

    fn time_of_signing(&self, headers: &Headers, now: Option<f64>) -> Result<String> {
        match headers.get(&self.name("Date"))? {
            Some(given) if clock::parse(given, TIME).is_some() => Ok(given.to_owned()),
            Some(_) => Err(invalid(format!("the header {} is not in the form YYYYMMDDTHHMMSSZ", self.name("Date")))),
            None => clock::format(clock::now_or(now)?, TIME),
        }
    }

    fn payload(&self, message: &Message<'_>, service: &str, presigned: bool) -> Result<String> {
        Ok(match message.headers.get(&self.name("Content-SHA256"))? {
            Some(stated) => stated.to_owned(),
            None if presigned && OBJECT_STORES.contains(&service) => UNSIGNED_PAYLOAD.to_owned(),
            None => hex_digest(Sha256, message.body),
        })
    }

    fn authorization(&self, headers: &Headers) -> Result<[String; 3]> {
        let fields = headers.required("Authorization")?.strip_prefix(self.algorithm);
        let fields =
            fields.filter(|fields| fields.starts_with(' ') && fields.split(',').count() == 3).unwrap_or_default();
        let value = |name| fields.split(',').find_map(|field| field.trim().strip_prefix(name)).map(str::to_owned);
        match ["Credential=", "SignedHeaders=", "Signature="].map(value) {
            [Some(credential), Some(names), Some(signature)] => Ok([credential, names, signature]),
            _ => Err(malformed(format!(
                "the header Authorization is not in the form {} Credential=…, SignedHeaders=…, Signature=…",
                self.algorithm
            ))),
        }
    }

    /// The vendor's own headers change what a request does, so none may be slipped in unsigned.
    fn check_signed_names(&self, headers: &Headers, names: &str, presigned: bool) -> Result<()> {
        if !names.split(';').is_sorted_by(|a, b| a < b) {
            return Err(malformed("SignedHeaders is not in order, or has a name twice"));
        }
        if names.split(';').any(|name| name != "host" && headers.all(name).next().is_none()) {
            return Err(ErrorCode::MissingHeader.error("a header that SignedHeaders lists is missing"));
        }
        let mut needed = headers.names_starting(&self.prefix.to_ascii_lowercase());
        // As the payload's line, this one is signed whether or not it is listed.
        needed.retain(|name| presigned || !name.eq_ignore_ascii_case(&self.name("Content-SHA256")));
        needed.push("host".to_owned());
        if !needed.iter().all(|name| names.split(';').any(|signed| signed == name)) {
            return Err(malformed(format!("SignedHeaders must list host and every {} header", self.prefix)));
        }
        Ok(())
    }

    fn signing(&self, request: &Request<'_>) -> Signing {
        let Request { method, url, query, headers, names, payload, time, scope } = request;
        let service = scope.split('/').nth(2).unwrap_or_default();
        let mut lines = vec![method.clone(), canonical_path(url, service), canonical_query(query)];
        for name in names.split(';') {
            let squeezed = |value: &str| value.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
            let values: Vec<_> = headers.all(name).map(squeezed).collect();
            // Only `host` is signed without being given.
            lines.push(format!("{name}:{}", if values.is_empty() { url.host_header() } else { values.join(",") }));
        }
        let canonical = format!("{}\n\n{names}\n{payload}", lines.join("\n"));
        Signing {
            string_to_sign: format!(
                "{}\n{time}\n{scope}\n{}",
                self.algorithm,
                hex_digest(Sha256, canonical.as_bytes())
            ),
            canonical,
            algorithm: Sha256,
            encoding: Encoding::Hex,
            key_rule: KeyRule::Chain { prefix: self.key_prefix, scope: (*scope).to_owned() },
        }
    }
}

pub(super) fn check_scope(scope: &str, options: &VerifyOptions) -> Result<()> {
    let part = |index| scope.split('/').nth(index).unwrap_or_default();
    require_equal("region", options.region.as_deref(), part(1))?;
    require_equal("service", options.service.as_deref(), part(2))
}

fn scope_part<'a>(name: &'static str, value: Option<&'a str>) -> Result<&'a str> {
    let is_word = |text: &&str| {
        !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
    };
    value
        .filter(is_word)
        .ok_or_else(|| invalid(advice!("this scheme needs ", option(name), ", of letters, digits and hyphens")))
}

fn names_to_sign(headers: &Headers) -> String {
    let mut names = headers.names_starting("");
    names.retain(|name| name != "host" && !NEVER_SIGNED.split(' ').any(|never| never == name));
    names.push("host".to_owned());
    names.sort();
    names.join(";")
}

/// An object store decodes a path and encodes it its own way, so it is sent and signed in that way.
fn path_to_send(url: &Url<'_>, service: &str) -> String {
    let path = url.sendable_path();
    if !OBJECT_STORES.contains(&service) {
        return path;
    }
    path.split('/').map(|segment| url::encode(&url::decode(segment.as_bytes()))).collect::<Vec<_>>().join("/")
}

/// Other services resolve dots and doubled slashes, and encode the path a second time.
fn canonical_path(url: &Url<'_>, service: &str) -> String {
    let path = path_to_send(url, service);
    if OBJECT_STORES.contains(&service) {
        return path;
    }
    let mut segments = Vec::new();
    for segment in path.split('/') {
        match segment {
            "" | "." => {}
            ".." => _ = segments.pop(),
            _ => segments.push(url::encode(segment.as_bytes())),
        }
    }
    format!("/{}{}", segments.join("/"), if path.ends_with('/') && !segments.is_empty() { "/" } else { "" })
}
