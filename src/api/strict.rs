//! Strict forms for the types of requests: structs by name only, and enums by a name in any letter case.

use std::fmt;
use std::marker::PhantomData;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};

/// A type that is read from an object and from nothing else.
pub trait FromObject<'de>: Sized {
    fn from_object<A: MapAccess<'de>>(object: A) -> Result<Self, A::Error>;
}

pub fn from_object<'de, T: FromObject<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    struct Object<T>(PhantomData<T>);
    impl<'de, T: FromObject<'de>> Visitor<'de> for Object<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, object: A) -> Result<T, A::Error> {
            T::from_object(object)
        }
    }
    deserializer.deserialize_map(Object(PhantomData))
}

/// The traits for a struct that derives them with `#[serde(remote = "Self")]`. The derived code alone
/// would also read a list, by position.
macro_rules! from_objects_only {
    ($name:ident) => {
        impl<'de> $crate::api::strict::FromObject<'de> for $name {
            fn from_object<A: serde::de::MapAccess<'de>>(object: A) -> Result<Self, A::Error> {
                Self::deserialize(serde::de::value::MapAccessDeserializer::new(object))
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Self::serialize(self, serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::api::strict::from_object(deserializer)
            }
        }
    };
}
pub(super) use from_objects_only;

/// An enum that travels as the name of a variant, and is read in any letter case. The first variant is
/// the default.
macro_rules! names {
    ($(#[$about:meta])* pub enum $name:ident { $($variant:ident = $text:literal),+ $(,)? }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, schemars::JsonSchema)]
        $(#[$about])*
        pub enum $name {
            $(#[serde(rename = $text)] $variant),+
        }

        impl $name {
            const NAMED: &[(Self, &str)] = &[$((Self::$variant, $text)),+];
        }

        impl Default for $name {
            fn default() -> Self {
                Self::NAMED[0].0
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str(Self::NAMED[*self as usize].1)
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::api::error::Error;

            fn from_str(given: &str) -> Result<Self, Self::Err> {
                $crate::api::strict::by_name(given, Self::NAMED).map_err(Self::Err::input)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(super) use names;

pub(super) fn by_name<T: Copy>(given: &str, all: &[(T, &str)]) -> Result<T, String> {
    let found = all
        .iter()
        .find(|(_, name)| name.eq_ignore_ascii_case(given));
    found.map(|&(choice, _)| choice).ok_or_else(|| {
        let names: Vec<_> = all.iter().map(|&(_, name)| name).collect();
        format!("`{given}` is not one of {}", names.join(", "))
    })
}
