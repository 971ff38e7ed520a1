//! The built-in schemes. A new provider is one entry here and its vectors; the generator in contract/ carries
//! its name to every language and to the reference.

/// Each built-in scheme's name, and its [`Definition`](super::Definition) as JSON.
pub const DEFINITIONS: &[(&str, &str)] = &[
    ("github", r#"{"signed": "{body}", "headers": {"X-Hub-Signature-256": "sha256={signature}"}}"#),
    (
        "stripe",
        r#"{"signed": "{timestamp}.{body}", "separator": ",",
            "headers": {"Stripe-Signature": "t={timestamp},v1={signature}"}}"#,
    ),
    (
        "slack",
        r#"{"signed": "v0:{timestamp}:{body}",
            "headers": {"X-Slack-Request-Timestamp": "{timestamp}", "X-Slack-Signature": "v0={signature}"}}"#,
    ),
    (
        "standard-webhooks",
        r#"{"key_prefix": "whsec_", "key_format": "base64", "encoding": "base64",
            "signed": "{id}.{timestamp}.{body}", "separator": " ",
            "headers":
                {"webhook-id": "{id}", "webhook-timestamp": "{timestamp}", "webhook-signature": "v1,{signature}"}}"#,
    ),
    (
        "svix",
        r#"{"extends": "standard-webhooks",
            "headers": {"svix-id": "{id}", "svix-timestamp": "{timestamp}", "svix-signature": "v1,{signature}"}}"#,
    ),
    ("shopify", r#"{"signed": "{body}", "encoding": "base64", "headers": {"X-Shopify-Hmac-Sha256": "{signature}"}}"#),
    (
        "twilio",
        r#"{"signed": "{url}{body}", "algorithm": "sha1", "encoding": "base64",
            "headers": {"X-Twilio-Signature": "{signature}"}}"#,
    ),
    ("gocardless", r#"{"signed": "{body}", "headers": {"Webhook-Signature": "{signature}"}}"#),
];

/// The names of the built-in schemes.
pub const NAMES: [&str; DEFINITIONS.len()] = {
    let mut names = [""; DEFINITIONS.len()];
    let mut index = 0;
    while index < names.len() {
        names[index] = DEFINITIONS[index].0;
        index += 1;
    }
    names
};

/// Headers that go by two names. Either is read in place of the other.
pub(super) const SYNONYMS: &[[&str; 2]] = &[
    ["webhook-id", "svix-id"],
    ["webhook-timestamp", "svix-timestamp"],
    ["webhook-signature", "svix-signature"],
    ["X-Shopify-Hmac-Sha256", "Shopify-Hmac-Sha256"],
];
