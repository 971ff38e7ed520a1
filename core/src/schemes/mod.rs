//! Signing and verifying webhooks, requests and tokens.
