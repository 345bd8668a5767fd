//! The OpenRPC document, made from the table of methods and their types.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Map, Value, json};

use super::call::Supervision;
use super::fault::Code;
use super::progress::ProgressNote;
use crate::api::Operation;

/// The errors of the long methods.
const ERRORS: [(&str, Code, &str); 5] = [
    (
        "InvalidParams",
        Code::InvalidParams,
        "A parameter is bad, missing or unknown.",
    ),
    (
        "Limit",
        Code::Limit,
        "A limit was reached: data.limit names it, and data.partial lists the members of the ideal found so far.",
    ),
    (
        "Refused",
        Code::Refused,
        "The server is too busy, or the message too large.",
    ),
    ("Cancelled", Code::Cancelled, "The request was cancelled."),
    ("Bug", Code::Bug, "A bug in egbd."),
];

pub(super) struct Document {
    schemas: SchemaGenerator,
    methods: Vec<Value>,
}

impl Document {
    pub fn new() -> Self {
        let settings = SchemaSettings::draft07()
            .with(|settings| settings.definitions_path = "/components/schemas".into());
        Self {
            schemas: settings.into_generator(),
            methods: Vec::new(),
        }
    }

    pub fn add<M: Operation>(&mut self) {
        let common = if M::IS_LONG {
            self.fields::<Supervision>().1
        } else {
            Vec::new()
        };
        let mut method = self.method::<M>(M::NAME, common);
        method["result"] =
            json!({"name": "result", "schema": self.schemas.subschema_for::<M::Reply>()});
        if M::IS_LONG {
            method["errors"] = ERRORS
                .iter()
                .map(|(name, ..)| json!({"$ref": format!("#/components/errors/{name}")}))
                .collect();
        }
        self.methods.push(method);
    }

    fn method<P: JsonSchema>(&mut self, name: &str, common: Vec<Value>) -> Value {
        let (description, mut params) = self.fields::<P>();
        params.extend(common);
        // OpenRPC wants the optional parameters last.
        params.sort_by_key(|param| param["required"] != true);
        json!({"name": name, "description": description, "paramStructure": "by-name", "params": params})
    }

    /// The description of a struct, and a content descriptor for each of its fields.
    fn fields<P: JsonSchema>(&mut self) -> (Value, Vec<Value>) {
        let mut schema = P::json_schema(&mut self.schemas);
        // A struct that only wraps another has the fields of that one.
        if let Some(Value::String(target)) = schema.remove("$ref")
            && let Some(name) = target.rsplit('/').next()
            && let Some(Value::Object(wrapped)) = self.schemas.definitions_mut().shift_remove(name)
        {
            for (key, value) in wrapped {
                schema.ensure_object().entry(key).or_insert(value);
            }
        }
        for transform in self.schemas.transforms_mut() {
            transform.transform(&mut schema);
        }
        let schema = schema.to_value();
        let required = |name: &str| {
            schema["required"]
                .as_array()
                .is_some_and(|names| names.contains(&name.into()))
        };
        let fields =
            schema["properties"]
                .as_object()
                .into_iter()
                .flatten()
                .map(|(name, schema)| {
                    let (mut field, mut schema) = (json!({"name": name}), schema.clone());
                    if let Some(description) = schema
                        .as_object_mut()
                        .and_then(|schema| schema.shift_remove("description"))
                    {
                        field["description"] = description;
                    }
                    field["required"] = required(name).into();
                    field["schema"] = schema;
                    field
                });
        (schema["description"].clone(), fields.collect())
    }

    pub fn finish(mut self) -> Map<String, Value> {
        // A method without a result is a notification.
        let progress = self.method::<ProgressNote>(ProgressNote::NAME, Vec::new());
        self.methods.push(progress);
        let errors: Map<_, _> = ERRORS
            .iter()
            .map(|(name, code, message)| {
                (
                    (*name).into(),
                    json!({"code": *code as i32, "message": message}),
                )
            })
            .collect();
        let info = json!({
            "title": "egbd",
            "description": "Equivariant Gröbner bases over JSON-RPC 2.0, on stdio, HTTP and WebSocket.",
            "version": env!("CARGO_PKG_VERSION"),
            "license": {"name": env!("CARGO_PKG_LICENSE")},
        });
        let components = json!({"schemas": self.schemas.take_definitions(true), "errors": errors});
        let parts = [
            ("openrpc", "1.3.2".into()),
            ("info", info),
            ("methods", self.methods.into()),
            ("components", components),
        ];
        parts
            .into_iter()
            .map(|(name, part)| (name.into(), part))
            .collect()
    }
}
