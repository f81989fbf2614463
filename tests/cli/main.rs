//! The command line, as a user's scripts drive it.

mod answers;
mod by_hand;
mod commands;
mod folder;
mod killed;
mod manual;
#[path = "../common/markdown.rs"]
mod markdown;
mod maximum;
mod memory;
mod oracle;
mod outputs;
mod rounding;
mod signals;
mod soft_limits;
mod stored;
mod strays;
mod tags;
