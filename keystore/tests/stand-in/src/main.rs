//! The stand-in for tests in other languages. It prints its settings as a line of JSON, and then answers each line of
//! standard input, a JSON array of a command and its arguments, with another.

use std::io;

use isomac_stand_in_vault::*;
use serde_json::{Value, json};

fn main() {
    let stand_in = StandIn::start();
    let settings = json!({
        "url": stand_in.url, "identity_url": stand_in.identity_url, "authority": stand_in.authority,
        "tenant": TENANT, "client": CLIENT, "client_secret": CLIENT_SECRET, "federated_token": FEDERATED_TOKEN,
        "identity_header": IDENTITY_HEADER,
    });
    println!("{settings}");
    for line in io::stdin().lines() {
        println!("{}", obey(&mut stand_in.state(), &serde_json::from_str(&line.unwrap()).unwrap()));
    }
}

fn obey(azure: &mut Azure, command: &Value) -> Value {
    let text = |index: usize| command[index].as_str().unwrap();
    match text(0) {
        "set_secret" => return json!(azure.set_secret(text(1), text(2), command[3].clone())),
        "events" => return json!(azure.events),
        "throttle_once" => azure.next_replies.push_back(vault_error(429, "Throttled", "").with("Retry-After: 0")),
        "grant_identity" => azure.has_identity = true,
        other => panic!("there is no command {other}"),
    }
    Value::Null
}
