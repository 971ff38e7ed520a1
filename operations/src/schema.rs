//! The JSON Schema of every operation, derived from its request and result types.

use isomac::Result;
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::{Map, Value, json};

use crate::{AREAS, Context};

/// Requests are described as they are read, and results as they are written.
pub(crate) struct Generators {
    requests: SchemaGenerator,
    results: SchemaGenerator,
}

pub(crate) struct Signature {
    request: Schema,
    result: Schema,
}

impl Generators {
    pub(crate) fn describe<Request: JsonSchema, Reply: JsonSchema>(
        &mut self,
        _: impl Fn(Request, &Context<'_>) -> Result<Reply>,
    ) -> Signature {
        Signature { request: self.requests.subschema_for::<Request>(), result: self.results.subschema_for::<Reply>() }
    }
}

/// The schemas of all requests and results, and each operation's pair of them.
pub fn document() -> Value {
    let mut generators = Generators {
        requests: SchemaSettings::draft2020_12().for_deserialize().into_generator(),
        results: SchemaSettings::draft2020_12().for_serialize().into_generator(),
    };
    let mut operations = Map::new();
    for operation in AREAS.into_iter().flatten() {
        let Signature { request, result } = (operation.describe)(&mut generators);
        operations.insert(operation.name.to_owned(), json!({ "request": request, "result": result }));
    }
    let mut definitions = generators.results.take_definitions(true);
    definitions.extend(generators.requests.take_definitions(true));
    json!({ "operations": operations, "$defs": definitions })
}
