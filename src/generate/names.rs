//! The names under which a recipe's choices stand on the command line and in results.

/// Gives an enum `ALL`, `Display` and `FromStr` from one list of names.
macro_rules! names {
    ($choice:ident, $noun:literal, { $($variant:ident => $name:literal),+ $(,)? }) => {
        impl $choice {
            #[doc = concat!("Every ", $noun, ".")]
            pub const ALL: &[Self] = &[$(Self::$variant),+];
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.pad(match self {
                    $(Self::$variant => $name),+
                })
            }
        }

        impl std::str::FromStr for $choice {
            type Err = crate::Error;

            fn from_str(name: &str) -> Result<Self, crate::Error> {
                match name.to_ascii_lowercase().as_str() {
                    $($name => Ok(Self::$variant),)+
                    _ => Err(crate::Error::Usage(format!(
                        "there is no {} `{name}`: choose from {}",
                        $noun,
                        [$($name),+].join(", ")
                    ))),
                }
            }
        }
    };
}

pub(super) use names;
